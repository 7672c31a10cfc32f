//! Rows of terms outside any heap: the store behind facts, ground clauses and tables.

pub(crate) mod facts;
mod index;
pub(crate) mod literal;
mod order;

use std::hash::{BuildHasher, Hasher};
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

pub(crate) use self::index::Index;
use self::index::Indexes;
use crate::heap::Word;
use crate::heap::flat::Flat;

/// Rows in insertion order. A cell is an atom or the number of a pooled term, so rows compare,
/// hash and index as plain words.
#[derive(Clone)]
pub(crate) struct Rows {
    width: usize,
    count: u32,
    cells: Vec<Word>,
    pool: Vec<Arc<Flat>>,
    numbers: HashMap<Arc<Flat>, usize>,
    pool_bytes: usize,
    /// Some row holds a variable, which no index could find.
    open: bool,
    /// The newest row with each content, of those added by `insert`.
    set: HashTable<u32>,
    indexes: Indexes,
    hasher: DefaultHashBuilder,
}

#[inline]
fn hash(hasher: &DefaultHashBuilder, cells: impl Iterator<Item = Word>) -> u64 {
    let mut state = hasher.build_hasher();
    cells.for_each(|cell| state.write_u64(cell.0));
    state.finish()
}

impl Rows {
    pub(crate) fn new(width: usize) -> Self {
        Self {
            width,
            count: 0,
            cells: Vec::new(),
            pool: Vec::new(),
            numbers: HashMap::new(),
            pool_bytes: 0,
            open: false,
            set: HashTable::new(),
            indexes: Indexes::default(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.count
    }

    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[Word] {
        &self.cells[row as usize * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn is_open(&self) -> bool {
        self.open
    }

    /// The term that a cell stands for, unless it is the cell itself.
    #[inline]
    pub(crate) fn pooled(&self, cell: Word) -> Option<&Flat> {
        cell.is_blob().then(|| &*self.pool[cell.address()])
    }

    /// The cell for `term`, if any row could hold it.
    pub(crate) fn cell(&self, term: &Flat) -> Option<Word> {
        term.as_word().or_else(|| self.numbers.get(term).copied().map(Word::blob))
    }

    /// The cell for `term`, which is pooled if need be.
    pub(crate) fn intern(&mut self, term: &Flat) -> Word {
        self.cell(term).unwrap_or_else(|| {
            let term = Arc::new(term.clone());
            self.open |= !term.is_ground();
            self.pool_bytes += term.bytes() + 80;
            self.numbers.insert(term.clone(), self.pool.len());
            self.pool.push(term);
            Word::blob(self.pool.len() - 1)
        })
    }

    /// The cells here for a row of `other`.
    pub(crate) fn adopt(&mut self, other: &Self, row: u32) -> Vec<Word> {
        other.row(row).iter().map(|&cell| other.pooled(cell).map_or(cell, |term| self.intern(term))).collect()
    }

    pub(crate) fn find(&self, cells: &[Word]) -> Option<u32> {
        self.set.find(hash(&self.hasher, cells.iter().copied()), |&row| self.row(row) == cells).copied()
    }

    /// Appends a row, whether or not it is there already.
    #[inline]
    pub(crate) fn push(&mut self, cells: &[Word]) {
        cells.iter().for_each(|&cell| self.cells.push(cell));
        self.count += 1;
        if !self.indexes.is_empty() {
            let mut indexes = std::mem::take(&mut self.indexes);
            indexes.add(self, self.count - 1);
            self.indexes = indexes;
        }
    }

    /// Appends a row, unless it is there and `keep` approves of that copy.
    #[inline]
    pub(crate) fn insert(&mut self, cells: &[Word], keep: impl FnOnce(u32) -> bool) -> bool {
        if self.set.len() == self.set.capacity() && self.set.len() == self.count as usize {
            self.grow_set();
        }
        let (all, width, hasher) = (&self.cells, self.width, &self.hasher);
        let row = |row: u32| &all[row as usize * width..][..width];
        let same = |&old: &u32| row(old).iter().zip(cells).all(|(a, b)| a == b);
        let entry =
            self.set.entry(hash(hasher, cells.iter().copied()), same, |&old| hash(hasher, row(old).iter().copied()));
        if matches!(&entry, hashbrown::hash_table::Entry::Occupied(old) if keep(*old.get())) {
            return false;
        }
        entry.insert(self.count);
        self.push(cells);
        true
    }

    /// Reads the rows in order, where the set's own growth would read them at random.
    #[cold]
    fn grow_set(&mut self) {
        self.set = HashTable::new();
        let mut set = HashTable::with_capacity(2 * self.count as usize + 1);
        let hash_of = |&row: &u32| hash(&self.hasher, self.row(row).iter().copied());
        for row in 0..self.count {
            set.insert_unique(hash_of(&row), row, hash_of);
        }
        self.set = set;
    }

    /// The index on the columns in the bit set `columns`, built on first use.
    #[inline]
    pub(crate) fn index(&self, columns: u64) -> &Index {
        self.indexes.get(self, columns)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.cells.len() * 16 + self.set.capacity() * 12 + self.pool_bytes
    }
}
