//! Rows of terms outside any heap: the store behind facts, ground clauses and tables.

pub(crate) mod cache;
pub(crate) mod clauses;
pub(crate) mod facts;
mod fanout;
mod index;
pub(crate) mod literal;
pub(crate) mod optima;
mod order;
pub(crate) mod part;
pub(crate) mod part_index;
mod removed;
pub(crate) mod segment;
mod slots;
#[cfg(test)]
mod tests;
pub(crate) mod view;

use std::hash::{BuildHasher, Hasher};
use std::sync::Arc;

// `Slots` goes by the top bits, which the `fast` hash leaves clustered for some seeds.
use foldhash::quality as hashing;
use hashbrown::HashMap;

use self::fanout::Fanouts;
pub(crate) use self::index::Index;
use self::index::Indexes;
use self::part_index::PartIndexes;
use self::slots::Slots;
use self::view::Views;
use crate::budget::buffer;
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
    /// Some row holds a variable, which only a `part_index` can find.
    open: bool,
    /// The newest row with each content, of those added by `insert`.
    set: Slots,
    indexes: Indexes,
    part_indexes: PartIndexes,
    views: Views,
    fanouts: Fanouts,
    hasher: hashing::RandomState,
}

#[inline]
fn hash(hasher: &impl BuildHasher, cells: impl Iterator<Item = Word>) -> u64 {
    let mut state = hasher.build_hasher();
    cells.for_each(|cell| state.write_u64(cell.0));
    state.finish()
}

#[inline]
fn equal(a: &[Word], b: &[Word]) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b)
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
            set: Slots::default(),
            indexes: Indexes::default(),
            part_indexes: PartIndexes::default(),
            views: Views::default(),
            fanouts: Fanouts::default(),
            hasher: hashing::RandomState::default(),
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
        self.cell(term).unwrap_or_else(|| self.add_to_pool(Arc::new(term.clone())))
    }

    fn add_to_pool(&mut self, term: Arc<Flat>) -> Word {
        self.open |= !term.is_ground();
        self.pool_bytes += term.bytes() + 80;
        self.numbers.insert(term.clone(), self.pool.len());
        self.pool.push(term);
        Word::blob(self.pool.len() - 1)
    }

    /// The cell here for one of `other`.
    #[inline]
    pub(crate) fn adopt_cell(&mut self, other: &Self, cell: Word) -> Word {
        let Some(term) = cell.is_blob().then(|| &other.pool[cell.address()]) else { return cell };
        self.cell(term).unwrap_or_else(|| self.add_to_pool(term.clone()))
    }

    /// The cells here for a row of `other`.
    pub(crate) fn adopt(&mut self, other: &Self, row: u32) -> Vec<Word> {
        other.row(row).iter().map(|&cell| self.adopt_cell(other, cell)).collect()
    }

    pub(crate) fn find(&self, cells: &[Word]) -> Option<u32> {
        self.set.find(hash(&self.hasher, cells.iter().copied()), |row| equal(self.row(row), cells))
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
        if !self.part_indexes.is_empty() || !self.views.is_empty() {
            self.take_last_row_apart();
        }
    }

    #[inline(never)]
    fn take_last_row_apart(&mut self) {
        let (mut indexes, mut views) = (std::mem::take(&mut self.part_indexes), std::mem::take(&mut self.views));
        indexes.add(self, self.count - 1);
        views.add(self, self.count - 1);
        (self.part_indexes, self.views) = (indexes, views);
    }

    /// Appends a row, unless it is there and `keep` approves of that copy.
    #[inline]
    pub(crate) fn insert(&mut self, cells: &[Word], keep: impl FnOnce(u32) -> bool) -> bool {
        self.insert_hashed(hash(&self.hasher, cells.iter().copied()), cells, keep)
    }

    #[inline(always)]
    fn insert_hashed(&mut self, hash: u64, cells: &[Word], keep: impl FnOnce(u32) -> bool) -> bool {
        let (all, width, mut is_new) = (&self.cells, self.width, true);
        let is_same = |old: u32| equal(&all[old as usize * width..][..width], cells);
        self.set.put(hash, self.count, is_same, |old| {
            is_new = !keep(old);
            is_new
        });
        if is_new {
            self.push(cells);
        }
        is_new
    }

    /// Inserts each row of `batch` that is new. What they will read is fetched first, in loops so
    /// short that the processor waits for many rows at once.
    pub(crate) fn insert_all(&mut self, batch: &[Word]) {
        const ROWS: usize = 64;
        for chunk in batch.chunks(ROWS * self.width) {
            let (rows, mut hashes, mut neighbours) = (chunk.chunks_exact(self.width), [0; ROWS], [0; ROWS]);
            let hashes = &mut hashes[..rows.len()];
            hashes.iter_mut().zip(rows.clone()).for_each(|(slot, row)| *slot = hash(&self.hasher, row.iter().copied()));
            neighbours.iter_mut().zip(&*hashes).for_each(|(row, &hash)| *row = self.set.peek(hash));
            let first_cell = |&row: &u32| self.cells.get(row as usize * self.width).map_or(0, |cell| cell.0);
            std::hint::black_box(neighbours[..hashes.len()].iter().map(first_cell).fold(0, |all, cell| all ^ cell));
            for (row, &hash) in rows.zip(&*hashes) {
                self.insert_hashed(hash, row, |_| true);
            }
        }
    }

    /// The index on the columns in the bit set `columns`, built on first use.
    #[inline]
    pub(crate) fn index(&self, columns: u64) -> &Index {
        self.indexes.get(self, columns)
    }

    /// Whether `columns` are all of them. Rows are a set, so such a look-up finds one at most.
    #[inline]
    fn are_all(&self, columns: u64) -> bool {
        columns + 1 == 1 << self.width
    }

    /// The first row that agrees with `cells` in the bit set `columns`.
    #[inline]
    pub(crate) fn first(&self, columns: u64, cells: &[Word]) -> Option<u32> {
        if columns == 0 {
            (self.count > 0).then_some(0)
        } else if self.are_all(columns) && !self.set.is_empty() {
            self.find(cells)
        } else {
            self.index(columns).first(self, cells)
        }
    }

    /// The next row that agrees with `row` in the bit set `columns`.
    #[inline(always)]
    pub(crate) fn after(&self, columns: u64, row: u32) -> Option<u32> {
        if columns == 0 {
            Some(row + 1).filter(|&row| row < self.count)
        } else if self.are_all(columns) && !self.set.is_empty() {
            None
        } else {
            self.index(columns).after(row)
        }
    }

    /// Keeps only some rows, and forgets the set and the indexes.
    fn retain(&mut self, mut keep: impl FnMut(u32) -> bool) {
        let (width, mut kept) = (self.width, 0);
        for row in (0..self.count).filter(|&row| keep(row)) {
            self.cells.copy_within(row as usize * width..(row as usize + 1) * width, kept * width);
            kept += 1;
        }
        self.cells.truncate(kept * width);
        self.count = kept as u32;
        self.forget_places();
    }

    /// For a caller that keeps out duplicates in another way, and will only `push`.
    pub(crate) fn forget_set(&mut self) {
        self.set = Slots::default();
    }

    /// Undoes `forget_set`.
    pub(crate) fn restore_set(&mut self) {
        for row in 0..self.count {
            self.set.put(hash(&self.hasher, self.row(row).iter().copied()), row, |_| false, |_| true);
        }
    }

    /// Drops all that knows rows by their numbers.
    fn forget_places(&mut self) {
        (self.set, self.indexes, self.part_indexes, self.views) = Default::default();
    }

    /// Takes the terms of `other`, whose cells these rows have used.
    pub(crate) fn take_pool_of(&mut self, other: Self) {
        (self.pool, self.numbers, self.pool_bytes) = (other.pool, other.numbers, other.pool_bytes);
    }

    pub(crate) fn bytes(&self) -> usize {
        let lookup = self.set.bytes() + self.indexes.bytes();
        size_of::<Self>() + buffer(size_of_val(&self.cells[..])) + lookup + self.pool_bytes
    }
}
