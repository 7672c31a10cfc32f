//! Indexes on parts of structured columns, and on rows that hold variables.
//!
//! An index only narrows the search. The rows that it gives must still be unified with the call.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use super::part::{Part, Reading};
use super::{Rows, Slots};
use crate::heap::flat::Renaming;
use crate::heap::{Heap, Word};

/// How much of a call an index goes by.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    /// `Part::of_call`.
    Full,
    /// `Part::outlines`.
    Outline,
}

impl Detail {
    /// Without a bound, untyped calls could ask for endless indexes.
    fn max_indexes(self) -> usize {
        if self == Self::Full { 16 } else { 64 }
    }
}

/// A row whose first variable comes after more steps of a `Reading` counts as having it here.
const MAX_LEVEL: usize = 15;

/// Groups rows by a hash of some parts, each group in insertion order.
///
/// A row with a variable in the way is grouped by what comes before that. So a call reads the group of its own parts, and one
/// for each *level*: each number of steps after which some row has a variable.
#[derive(Clone)]
pub(crate) struct PartIndex {
    detail: Detail,
    /// One for each column.
    parts: Vec<Part>,
    /// The last row of each group.
    lasts: Slots,
    /// A bit for each level.
    levels: u16,
    /// The next row of the same group. The last leads back to the first.
    next: Vec<u32>,
}

/// A list that readers can extend without a lock.
#[derive(Clone, Default)]
pub(super) struct PartIndexes(OnceLock<Box<(PartIndex, PartIndexes)>>);

impl PartIndex {
    fn add(&mut self, rows: &Rows, row: u32, heap: &mut Heap) {
        let mut renaming = Renaming::default();
        let term = |(&cell, part): (&Word, &Part)| match rows.pooled(cell) {
            Some(term) if *part != Part::Nothing => heap.import(term, &mut renaming),
            Some(_) => Word::NIL,
            None => cell,
        };
        let terms: Vec<Word> = rows.row(row).iter().zip(&self.parts).map(term).collect();
        let mut reading = Reading::new(&rows.hasher);
        let key = if reading.read_all(heap, &self.parts, &terms) {
            reading.key()
        } else {
            let level = MAX_LEVEL.min(reading.keys.len() - 1);
            self.levels |= 1 << level;
            rows.hasher.hash_one(reading.keys[level])
        };
        let last = self.lasts.put(key, row, |_| true, |_| true);
        let first = last.map_or(row, |last| std::mem::replace(&mut self.next[last as usize], row));
        self.next.push(first);
        heap.reset();
    }

    /// The first row of each group that a call with these parts must read.
    pub(crate) fn firsts(&self, rows: &Rows, heap: &mut Heap, terms: &[Word]) -> Vec<u32> {
        let mut reading = Reading::new(&rows.hasher);
        let exact = reading.read_all(heap, &self.parts, terms).then(|| reading.key());
        let levels = reading.keys.iter().zip(0..=MAX_LEVEL).filter(|&(_, level)| self.levels >> level & 1 == 1);
        let keys = levels.map(|(key, _)| rows.hasher.hash_one(key)).chain(exact);
        keys.filter_map(|key| Some(self.next[self.lasts.find(key, |_| true)? as usize])).collect()
    }

    #[inline]
    pub(crate) fn after(&self, row: u32) -> Option<u32> {
        Some(self.next[row as usize]).filter(|&next| next > row)
    }
}

impl PartIndexes {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.get().is_none()
    }

    pub(super) fn add(&mut self, rows: &Rows, row: u32) {
        let (mut list, mut heap) = (self, Heap::default());
        while let Some(link) = list.0.get_mut() {
            link.0.add(rows, row, &mut heap);
            list = &mut link.1;
        }
    }
}

impl Rows {
    /// The number of the index on `parts`, which is built on first use. `None` if there are too many.
    pub(crate) fn part_index_for(&self, detail: Detail, parts: &[Part]) -> Option<usize> {
        let build = || {
            let mut index =
                PartIndex { detail, parts: parts.to_vec(), lasts: Slots::default(), levels: 0, next: Vec::new() };
            let mut heap = Heap::default();
            (0..self.len()).for_each(|row| index.add(self, row, &mut heap));
            Box::new((index, PartIndexes::default()))
        };
        let (mut list, mut number, mut alike) = (&self.part_indexes, 0, 0);
        while alike < detail.max_indexes() {
            let (index, rest) = &**list.0.get_or_init(build);
            if index.parts == parts {
                return Some(number);
            }
            (list, number, alike) = (rest, number + 1, alike + usize::from(index.detail == detail));
        }
        None
    }

    pub(crate) fn part_index(&self, number: usize) -> &PartIndex {
        let mut links = std::iter::successors(self.part_indexes.0.get(), |link| link.1.0.get());
        &links.nth(number).expect("an index is numbered when it is built").0
    }
}
