//! Indexes on parts of structured columns, and on rows that hold variables.
//!
//! An index only narrows the search. The rows that it gives must still be unified with the call.

use std::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;

use super::{Rows, Slots};
use crate::heap::flat::Renaming;
use crate::heap::{Heap, Word};

/// Calls of other shapes are served by whole columns. Without a bound, untyped calls could ask for endless indexes.
const MAX_INDEXES: usize = 16;
/// How far below a column a bound part is seen.
const MAX_DEPTH: usize = 5;
/// How many subterms of a call are looked at.
const MAX_PARTS: usize = 64;

/// What a call says of a term.
#[derive(Clone, PartialEq)]
pub(crate) enum Part {
    Nothing,
    /// All of it.
    Whole,
    /// Its outermost layer, and this of each of its parts.
    Layer(Vec<Part>),
}

impl Part {
    /// What `terms` say, as the arguments of a call.
    pub(crate) fn of_call(heap: &Heap, terms: &[Word]) -> Vec<Self> {
        let mut allowance = MAX_PARTS;
        terms.iter().map(|&term| Self::of(heap, term, MAX_DEPTH, &mut allowance)).collect()
    }

    fn of(heap: &Heap, term: Word, depth: usize, allowance: &mut usize) -> Self {
        let term = heap.follow(term);
        if term.is_var() {
            return Self::Nothing;
        }
        if term.is_ground() || heap.is_plainly_ground(term) {
            return Self::Whole;
        }
        let children = heap.children(term);
        if depth == 0 || children.len() > *allowance {
            return Self::Nothing;
        }
        *allowance -= children.len();
        Self::Layer(children.map(|at| Self::of(heap, heap.cells[at], depth - 1, allowance)).collect())
    }

    /// Whether it says more of a term than its outermost layers.
    pub(crate) fn has_whole(&self) -> bool {
        match self {
            Self::Nothing => false,
            Self::Whole => true,
            Self::Layer(parts) => parts.iter().any(Self::has_whole),
        }
    }

    /// Hashes this part of `term`. False if a variable is in the way.
    fn hash(&self, heap: &mut Heap, term: Word, state: &mut impl Hasher) -> bool {
        let term = heap.follow(term);
        match self {
            Self::Nothing => true,
            _ if term.is_var() => false,
            Self::Whole => heap.hash_ground(term, state),
            Self::Layer(_) if !term.is_list() && !term.is_structure() => true,
            Self::Layer(parts) => {
                state.write_u64(heap.outline(term).0);
                parts.iter().zip(heap.children(term)).all(|(part, at)| part.hash(heap, heap.cells[at], state))
            }
        }
    }
}

/// Groups rows by a hash of some parts, each group in insertion order.
#[derive(Clone)]
pub(crate) struct PartIndex {
    /// One for each column.
    parts: Vec<Part>,
    /// The last row of each group.
    lasts: Slots,
    /// The last of the rows that have a variable in the way. They are a group that every call reads.
    last_open: Option<u32>,
    /// The next row of the same group. The last leads back to the first.
    next: Vec<u32>,
}

/// A list that readers can extend without a lock.
#[derive(Clone, Default)]
pub(super) struct PartIndexes(OnceLock<Box<(PartIndex, PartIndexes)>>);

impl PartIndex {
    fn hash(&self, rows: &Rows, heap: &mut Heap, terms: &[Word]) -> Option<u64> {
        let mut state = rows.hasher.build_hasher();
        self.parts.iter().zip(terms).all(|(part, &term)| part.hash(heap, term, &mut state)).then(|| state.finish())
    }

    fn add(&mut self, rows: &Rows, row: u32, heap: &mut Heap) {
        let mut renaming = Renaming::default();
        let term = |(&cell, part): (&Word, &Part)| match rows.pooled(cell) {
            Some(term) if *part != Part::Nothing => heap.import(term, &mut renaming),
            Some(_) => Word::NIL,
            None => cell,
        };
        let terms: Vec<Word> = rows.row(row).iter().zip(&self.parts).map(term).collect();
        let last = match self.hash(rows, heap, &terms) {
            Some(hash) => self.lasts.put(hash, row, |_| true, |_| true),
            None => self.last_open.replace(row),
        };
        let first = last.map_or(row, |last| std::mem::replace(&mut self.next[last as usize], row));
        self.next.push(first);
        heap.reset();
    }

    /// The first row of the group of a call with these parts, and the first that has a variable in the way.
    pub(crate) fn firsts(&self, rows: &Rows, heap: &mut Heap, terms: &[Word]) -> [Option<u32>; 2] {
        let last = self.hash(rows, heap, terms).and_then(|hash| self.lasts.find(hash, |_| true));
        [last, self.last_open].map(|last| last.map(|last| self.next[last as usize]))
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
    pub(crate) fn part_index_for(&self, parts: &[Part]) -> Option<usize> {
        let build = || {
            let mut index =
                PartIndex { parts: parts.to_vec(), lasts: Slots::default(), last_open: None, next: Vec::new() };
            let mut heap = Heap::default();
            (0..self.len()).for_each(|row| index.add(self, row, &mut heap));
            Box::new((index, PartIndexes::default()))
        };
        let mut list = &self.part_indexes;
        (0..MAX_INDEXES).find(|_| {
            let (index, rest) = &**list.0.get_or_init(build);
            list = rest;
            index.parts == parts
        })
    }

    pub(crate) fn part_index(&self, number: usize) -> &PartIndex {
        let mut links = std::iter::successors(self.part_indexes.0.get(), |link| link.1.0.get());
        &links.nth(number).expect("an index is numbered when it is built").0
    }
}
