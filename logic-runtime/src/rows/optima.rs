//! Which rows of a `min`, `max` or `join` table are current.

use super::Rows;
use crate::heap::Word;

/// A better row is appended like any other, so that readers meet it in turn. The one that it supersedes stays, marked.
#[derive(Clone)]
pub(crate) struct Optima {
    /// The column of the value. The others are the key.
    pub(crate) column: usize,
    keys: Rows,
    /// The current row for each key.
    current: Vec<u32>,
    is_superseded: Vec<bool>,
    key: Vec<Word>,
}

/// What is known of the key of a row.
#[derive(Clone, Copy)]
pub(crate) struct Rival {
    key: u32,
    pub(crate) row: u32,
}

impl Optima {
    pub(crate) fn new(width: usize, column: usize) -> Self {
        Self { column, keys: Rows::new(width - 1), current: Vec::new(), is_superseded: Vec::new(), key: Vec::new() }
    }

    #[inline]
    fn load_key(&mut self, cells: &[Word]) {
        self.key.clear();
        self.key.extend(cells.iter().enumerate().filter(|&(at, _)| at != self.column).map(|(_, &cell)| cell));
    }

    /// The current row with the key of `cells`.
    #[inline]
    pub(crate) fn rival(&mut self, cells: &[Word]) -> Option<Rival> {
        self.load_key(cells);
        self.keys.find(&self.key).map(|key| Rival { key, row: self.current[key as usize] })
    }

    /// Appends `cells` to `rows`, in place of their `rival`.
    #[inline]
    pub(crate) fn add(&mut self, rows: &mut Rows, cells: &[Word], rival: Option<Rival>) {
        if let Some(Rival { key, row }) = rival {
            self.is_superseded[row as usize] = true;
            self.current[key as usize] = rows.len();
        } else {
            self.load_key(cells);
            self.keys.insert(&self.key, |_| true);
            self.current.push(rows.len());
        }
        self.is_superseded.push(false);
        rows.push(cells);
    }

    #[inline]
    pub(crate) fn is_superseded(&self, row: u32) -> bool {
        self.is_superseded[row as usize]
    }

    pub(crate) fn key_count(&self) -> u32 {
        self.keys.len()
    }

    /// Drops the superseded rows.
    pub(crate) fn finish(self, rows: &mut Rows) {
        rows.retain(|row| !self.is_superseded(row));
    }

    pub(crate) fn bytes(&self) -> usize {
        self.keys.bytes() + 2 * (size_of_val(&self.current[..]) + self.is_superseded.len())
    }
}
