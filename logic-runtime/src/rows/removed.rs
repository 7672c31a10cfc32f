//! The rows that one version of a store has removed from a segment, and stepping over them.
//!
//! Versions share rows and indexes, so a removed row cannot be unlinked. Instead a reader that has
//! walked a long run of them leaves a hop for the next. A hop names the latest removal in its run,
//! and so holds in every version that has that same removal: those have all the earlier ones too.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Map;

/// A run of at most this many removed rows is walked, without taking the lock.
const SHORT_RUN: usize = 8;

/// Tells one removal from all others. A later one has a greater stamp.
type Stamp = u64;
const NOT_REMOVED: Stamp = 0;

#[derive(Clone, Default)]
pub(super) struct Removed {
    stamps: Stamps,
    count: u32,
    /// By the columns of the index that is walked, and the first row of the run.
    hops: Arc<Mutex<Map<(u64, u32), Hop>>>,
}

#[derive(Clone, Copy)]
struct Hop {
    /// The last row of the run.
    last: u32,
    /// The row of the run that was removed last, and when.
    witness: u32,
    stamp: Stamp,
}

impl Removed {
    pub(super) fn count(&self) -> u32 {
        self.count
    }

    #[inline]
    pub(super) fn contains(&self, row: u32) -> bool {
        self.stamps.get(row) != NOT_REMOVED
    }

    pub(super) fn insert(&mut self, row: u32) {
        static NEXT: AtomicU64 = AtomicU64::new(NOT_REMOVED + 1);
        self.stamps.set(row, NEXT.fetch_add(1, Ordering::Relaxed));
        self.count += 1;
    }

    /// The first row from `row` on that is not removed, in the order that `after` gives for these `columns`.
    #[inline(never)]
    pub(super) fn skip(&self, columns: u64, mut row: u32, after: impl Fn(u32) -> Option<u32>) -> Option<u32> {
        for _ in 0..SHORT_RUN {
            if !self.contains(row) {
                return Some(row);
            }
            row = after(row)?;
        }
        let mut hops = self.hops.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut next, mut path) = (Some(row), Vec::new());
        while let Some(row) = next.filter(|&row| self.contains(row)) {
            let known = hops.get(&(columns, row)).filter(|hop| self.stamps.get(hop.witness) == hop.stamp);
            let hop = known.copied().unwrap_or(Hop { last: row, witness: row, stamp: self.stamps.get(row) });
            path.push((row, hop));
            next = after(hop.last);
        }
        // Each row on the way gets a hop over all the rest.
        let mut rest: Option<Hop> = None;
        for (row, hop) in path.into_iter().rev() {
            let whole =
                rest.map_or(hop, |rest| if rest.stamp > hop.stamp { rest } else { Hop { last: rest.last, ..hop } });
            hops.insert((columns, row), whole);
            rest = Some(whole);
        }
        next
    }
}

const BITS: u32 = 5;
const WIDTH: usize = 1 << BITS;

/// The stamp of each row, in a trie whose nodes versions share.
#[derive(Clone, Default)]
struct Stamps {
    root: Option<Arc<Node>>,
    /// The levels above the leaves.
    height: u32,
}

#[derive(Clone)]
enum Node {
    Leaf([Stamp; WIDTH]),
    Inner([Option<Arc<Node>>; WIDTH]),
}

fn digit(row: u32, level: u32) -> usize {
    (row >> (BITS * level)) as usize % WIDTH
}

impl Stamps {
    fn has_room_for(&self, row: u32) -> bool {
        u64::from(row) >> (BITS * (self.height + 1)) == 0
    }

    #[inline]
    fn get(&self, row: u32) -> Stamp {
        let (mut node, mut level) = (self.root.as_deref().filter(|_| self.has_room_for(row)), self.height);
        loop {
            match node {
                None => return NOT_REMOVED,
                Some(Node::Leaf(stamps)) => return stamps[digit(row, 0)],
                Some(Node::Inner(children)) => (node, level) = (children[digit(row, level)].as_deref(), level - 1),
            }
        }
    }

    fn set(&mut self, row: u32, stamp: Stamp) {
        while !self.has_room_for(row) {
            let mut children = [const { None }; WIDTH];
            children[0] = self.root.take();
            (self.root, self.height) = (Some(Arc::new(Node::Inner(children))), self.height + 1);
        }
        let (mut slot, mut level) = (&mut self.root, self.height);
        loop {
            let empty =
                || if level == 0 { Node::Leaf([NOT_REMOVED; WIDTH]) } else { Node::Inner([const { None }; WIDTH]) };
            match Arc::make_mut(slot.get_or_insert_with(|| Arc::new(empty()))) {
                Node::Leaf(stamps) => return stamps[digit(row, 0)] = stamp,
                Node::Inner(children) => (slot, level) = (&mut children[digit(row, level)], level - 1),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::Removed;

    const ROWS: u32 = 5000;

    /// The first row that is left, and how many were looked at.
    fn first(removed: &Removed, looks: &Cell<u32>) -> Option<u32> {
        removed.skip(0, 0, |row| {
            looks.set(looks.get() + 1);
            Some(row + 1).filter(|&next| next < ROWS)
        })
    }

    #[test]
    fn draining_is_linear_and_leaves_other_versions_as_they_were() {
        let (mut removed, mut older, looks) = (Removed::default(), Vec::new(), Cell::new(0));
        for row in 0..ROWS {
            assert_eq!(first(&removed, &looks), Some(row));
            let mut trial = removed.clone();
            (row..ROWS.min(row + 2)).for_each(|row| trial.insert(row));
            assert_eq!(first(&trial, &looks), Some(row + 2).filter(|&next| next < ROWS));
            older.extend((row % 500 == 0).then(|| (row, removed.clone())));
            removed.insert(row);
        }
        assert_eq!(first(&removed, &looks), None);
        assert!(looks.get() < 30 * ROWS, "{looks:?}");
        assert!(older.iter().all(|(row, version)| first(version, &looks) == Some(*row)));
    }
}
