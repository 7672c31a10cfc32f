//! A set of pairs as a matrix of bits, for relations that hold a good part of all pairs of their values.
//!
//! Closures are often so. A hash table of their rows outgrows the cache long before this does.

use crate::hashing::Map;
use crate::heap::Word;
use crate::rows::Rows;

/// A grid is made if it has at most so many bits for each row, and given up at four times that.
const BITS_PER_ROW: usize = 64;

#[derive(Default)]
pub(super) struct Grid {
    /// For each first cell, a bit for each second.
    lines: Map<Word, Vec<u64>>,
    places: Map<Word, usize>,
}

impl Grid {
    /// `None` if the rows are no pairs, or are too sparse.
    pub(super) fn of(rows: &Rows) -> Option<Self> {
        let (mut grid, most) = (Self::default(), BITS_PER_ROW * rows.len() as usize);
        let add = |row: u32| grid.insert(rows.row(row)) && grid.area() <= most;
        (rows.width() == 2 && (0..rows.len()).all(add)).then_some(grid)
    }

    /// False if the pair was there already.
    #[inline]
    pub(super) fn insert(&mut self, pair: &[Word]) -> bool {
        let count = self.places.len();
        let (line, place) = (self.lines.entry(pair[0]).or_default(), *self.places.entry(pair[1]).or_insert(count));
        if line.len() <= place / 64 {
            line.resize(place / 64 + 1, 0);
        }
        let (word, bit) = (&mut line[place / 64], 1 << (place % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    fn area(&self) -> usize {
        self.lines.len().saturating_mul(self.places.len())
    }

    pub(super) fn is_too_sparse(&self, rows: u32) -> bool {
        self.area() / rows as usize > 4 * BITS_PER_ROW
    }

    /// With the room that its parts take as they double.
    pub(super) fn bytes(&self) -> usize {
        self.area() / 4 + 128 * self.lines.len() + 48 * self.places.len()
    }
}
