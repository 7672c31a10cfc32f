//! The rows that one version of a store has removed from a segment, and stepping over them.
//!
//! Versions share rows and indexes, so a removed row cannot be unlinked. Instead each row has a
//! height, as in a skip list, and a reader that finds a whole span removed leaves a hop over it. A
//! hop names the latest removal in its span, and so holds in every version that has that same
//! removal: those have all the earlier ones too.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::quality::FixedState;

use crate::hashing::Map;

/// A run of at most this many removed rows is walked, without taking the lock.
const SHORT_RUN: usize = 8;

/// Tells one removal from all others. A later one has a greater stamp.
type Stamp = u64;
const NOT_REMOVED: Stamp = 0;

#[derive(Clone, Default)]
pub(super) struct Removed {
    stamps: Stamps,
    count: u32,
    hops: Arc<Mutex<Hops>>,
}

/// By the columns of the index that is walked, the removal of the span's first row, and its level.
type Hops = Map<(u64, Stamp, u32), Hop>;

#[derive(Clone, Copy)]
struct Hop {
    /// The last row of the span.
    last: u32,
    /// The row of the span that was removed last, and when.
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

    /// The first row from `row` on that is not removed, in the order that `after` gives for these
    /// `columns`. The segment has so many `rows`.
    #[inline(never)]
    pub(super) fn skip(
        &self,
        columns: u64,
        rows: u32,
        mut row: u32,
        after: impl Fn(u32) -> Option<u32>,
    ) -> Option<u32> {
        for _ in 0..SHORT_RUN {
            if !self.contains(row) {
                return Some(row);
            }
            row = after(row)?;
        }
        let mut hops = self.hops.lock().unwrap_or_else(PoisonError::into_inner);
        // With this many, most are of versions that are gone.
        if hops.len() > 4 * rows as usize * Arc::strong_count(&self.hops) {
            *hops = Hops::default();
        }
        let mut walk = Walk { removed: self, hops: &mut hops, columns, after };
        while self.contains(row) {
            row = walk.cross(row, height(row)).1?;
        }
        Some(row)
    }
}

/// A quarter of the rows of each height are higher still. A span of some level ends before the next row that high.
fn height(row: u32) -> u32 {
    (FixedState::default().hash_one(row) as u32).trailing_zeros() / 2
}

struct Walk<'a, After> {
    removed: &'a Removed,
    hops: &'a mut Hops,
    columns: u64,
    after: After,
}

impl<After: Fn(u32) -> Option<u32>> Walk<'_, After> {
    /// Steps from a removed `row` to the end of its span, or to a row that is left, and gives that
    /// row too. It recurses once for each level, of which there are 17.
    fn cross(&mut self, row: u32, level: u32) -> (Hop, Option<u32>) {
        let (removed, stamp) = (self.removed, self.removed.stamps.get(row));
        let key = (self.columns, stamp, level);
        let known = match level {
            0 => Some(Hop { last: row, witness: row, stamp }),
            _ => self.hops.get(&key).copied().filter(|hop| removed.stamps.get(hop.witness) == hop.stamp),
        };
        if let Some(hop) = known {
            return (hop, (self.after)(hop.last));
        }
        let (mut hop, mut next) = self.cross(row, level - 1);
        while let Some(row) = next.filter(|&row| height(row) < level && removed.contains(row)) {
            let more;
            (more, next) = self.cross(row, level - 1);
            hop = if more.stamp > hop.stamp { more } else { Hop { last: more.last, ..hop } };
        }
        if next.is_some_and(|row| height(row) >= level) {
            self.hops.insert(key, hop);
        }
        (hop, next)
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
        removed.skip(0, ROWS, 0, |row| {
            looks.set(looks.get() + 1);
            Some(row + 1).filter(|&next| next < ROWS)
        })
    }

    #[test]
    fn every_version_finds_its_first_row_in_few_looks() {
        let (mut removed, mut older, looks) = (Removed::default(), Vec::new(), Cell::new(0));
        removed.insert(0);
        let mut twin = removed.clone();
        for row in 1..ROWS {
            assert_eq!([&removed, &twin].map(|version| first(version, &looks)), [Some(row); 2]);
            let mut trial = removed.clone();
            (row..ROWS.min(row + 2)).for_each(|row| trial.insert(row));
            assert_eq!(first(&trial, &looks), Some(row + 2).filter(|&next| next < ROWS));
            older.push((row, removed.clone()));
            removed.insert(row);
            twin.insert(row);
        }
        assert_eq!(first(&removed, &looks), None);
        assert!(older.iter().rev().all(|(row, version)| first(version, &looks) == Some(*row)));
        // Four searches for each row, each of which would otherwise look at half the rows.
        assert!(looks.get() < 4 * 60 * ROWS, "{looks:?}");
    }
}
