//! Changing cells, and undoing the changes.

use super::{Heap, Word};
use crate::hashing::Set;

/// The most trail entries that a commit looks through.
const TIDIED_AT_ONCE: usize = 32;

/// A cell's address and its other value: the old one while the change is in force.
pub(crate) type Change = (usize, Word);

impl Heap {
    /// Changes a cell so that backtracking restores it.
    #[inline(always)]
    pub(crate) fn set(&mut self, address: usize, value: Word) {
        let old = std::mem::replace(&mut self.cells[address], value);
        self.note_change((address, old));
    }

    /// Puts a change that has been made on the trail, if its cell is old enough.
    #[inline(always)]
    pub(crate) fn note_change(&mut self, change: Change) {
        if change.0 < self.boundary {
            if self.trail.len() < self.trail.capacity() { self.trail.push(change) } else { self.grow_trail(change) }
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_trail(&mut self, change: Change) {
        self.trail.push(change);
    }

    #[inline(always)]
    pub(crate) fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some((address, old)) = self.trail.pop()
        {
            self.cells[address] = old;
        }
    }

    /// Puts a change on the trail out of force, or back in.
    #[inline]
    pub(crate) fn exchange(&mut self, entry: usize) {
        let (address, other) = &mut self.trail[entry];
        std::mem::swap(&mut self.cells[*address], other);
    }

    /// Drops the entries after `mark` that a lowered boundary has made needless, if there are few.
    ///
    /// Many are left to the collector. They may be those that nested commits have kept, each in turn.
    #[inline(never)]
    pub(crate) fn tidy(&mut self, mark: usize) {
        if self.trail.len() - mark <= TIDIED_AT_ONCE {
            let kept = self.keep_changes(mark..self.trail.len(), self.boundary, mark);
            self.trail.truncate(kept);
        }
    }

    /// Keeps only the oldest change of each cell among `entries`, which are undone together. Returns where they end.
    pub(crate) fn drop_repeated_changes(&mut self, entries: std::ops::Range<usize>) -> usize {
        if entries.len() <= TIDIED_AT_ONCE {
            return entries.end;
        }
        let (mut seen, mut to) = (Set::default(), entries.start);
        for at in entries {
            self.trail[to] = self.trail[at];
            to += usize::from(seen.insert(self.trail[at].0));
        }
        to
    }

    /// Moves the `entries` of the trail for cells below `boundary` down to `to`, and returns where they end.
    #[inline(always)]
    pub(crate) fn keep_changes(&mut self, entries: std::ops::Range<usize>, boundary: usize, mut to: usize) -> usize {
        for at in entries {
            let change = self.trail[at];
            if change.0 < boundary {
                self.trail[to] = change;
                to += 1;
            }
        }
        to
    }
}
