//! Giving values to holes: unbound variables that nothing watches, and that those values do not hold.

use crate::heap::{Change, Word};
use crate::machine::Machine;
use crate::machine::control::Mark;

/// Holes that have been filled for one answer of a search, with nothing on the trail.
///
/// Nearly always what follows fails, and they are emptied again. Otherwise the trail is told late.
#[derive(Clone, Copy)]
pub struct Offer<const N: usize>([Change; N]);

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill(&mut self, hole: Word, value: Word) {
        let value = self.as_filling(value);
        self.heap.set(hole.address(), value);
    }

    /// What a hole holds when it has this value.
    #[inline(always)]
    pub(super) fn as_filling(&mut self, value: Word) -> Word {
        if value.is_var() { self.link_to(value) } else { value }
    }

    #[cold]
    #[inline(never)]
    fn link_to(&mut self, var: Word) -> Word {
        self.embed(var).as_binding()
    }

    /// Fills each hole with its value. One of the next three must follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offer<const N: usize>(&mut self, fills: [[Word; 2]; N]) -> Offer<N> {
        let mut changes = [(0, Word::NIL); N];
        for (change, [hole, value]) in changes.iter_mut().zip(fills) {
            *change = (hole.address(), self.as_filling(value));
        }
        for (address, word) in &mut changes {
            std::mem::swap(&mut self.heap.cells[*address], word);
        }
        Offer(changes)
    }

    /// For an answer that has no alternative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn confirm<const N: usize>(&mut self, Offer(changes): Offer<N>) {
        changes.into_iter().for_each(|change| self.heap.note_change(change));
    }

    /// Empties the holes, once all later changes are undone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn withdraw<const N: usize>(&mut self, Offer(changes): Offer<N>) {
        changes.into_iter().for_each(|(address, old)| self.heap.cells[address] = old);
    }

    /// For an answer after which nothing failed. The offer was the first change after `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn confirm_late<const N: usize>(&mut self, Offer(changes): Offer<N>, mark: Mark) {
        // One at a time, so that the offer can stay in registers.
        changes.into_iter().for_each(|change| self.insert_change(mark.trail(), change));
    }
}
