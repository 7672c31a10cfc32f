//! Hash indexes on sets of columns, built on demand and shared by threads.

use std::sync::OnceLock;

use super::{Rows, Slots, hash};
use crate::heap::Word;

/// Groups rows by their cells in some columns, each group in insertion order.
#[derive(Clone)]
pub(crate) struct Index {
    columns: u64,
    /// The last row of each group.
    lasts: Slots,
    /// The next row of the same group. The last leads back to the first.
    next: Vec<u32>,
}

/// A list that readers can extend without a lock.
#[derive(Clone, Default)]
pub(super) struct Indexes(OnceLock<Box<(Index, Indexes)>>);

#[inline]
pub(super) fn project(cells: &[Word], mut columns: u64) -> impl Iterator<Item = Word> + '_ {
    std::iter::from_fn(move || {
        let column = (columns != 0).then(|| columns.trailing_zeros() as usize)?;
        columns &= columns - 1;
        Some(cells[column])
    })
}

/// Whether two rows are equal in `columns`.
#[inline]
fn agree(a: &[Word], b: &[Word], columns: u64) -> bool {
    project(a, columns).zip(project(b, columns)).all(|(a, b)| a == b)
}

impl Index {
    fn add(&mut self, rows: &Rows, row: u32) {
        let (cells, columns) = (rows.row(row), self.columns);
        let is_same = |other| agree(rows.row(other), cells, columns);
        let last = self.lasts.put(hash(&rows.hasher, project(cells, columns)), row, is_same, |_| true);
        let first = last.map_or(row, |last| std::mem::replace(&mut self.next[last as usize], row));
        self.next.push(first);
    }

    /// The first row that agrees with `cells` in the indexed columns.
    #[inline]
    pub(crate) fn first(&self, rows: &Rows, cells: &[Word]) -> Option<u32> {
        let last = if self.columns.is_power_of_two() {
            let column = self.columns.trailing_zeros() as usize;
            self.lasts
                .find(hash(&rows.hasher, [cells[column]].into_iter()), |row| rows.row(row)[column] == cells[column])?
        } else {
            let hash = hash(&rows.hasher, project(cells, self.columns));
            self.lasts.find(hash, |row| agree(rows.row(row), cells, self.columns))?
        };
        Some(self.next[last as usize])
    }

    #[inline]
    pub(crate) fn after(&self, row: u32) -> Option<u32> {
        Some(self.next[row as usize]).filter(|&next| next > row)
    }
}

impl Indexes {
    pub(super) fn is_empty(&self) -> bool {
        self.0.get().is_none()
    }

    pub(super) fn bytes(&self) -> usize {
        let links = std::iter::successors(self.0.get(), |link| link.1.0.get());
        links.map(|link| link.0.lasts.bytes() + 2 * size_of_val(&link.0.next[..])).sum()
    }

    #[inline]
    pub(super) fn get(&self, rows: &Rows, columns: u64) -> &Index {
        let mut list = self;
        loop {
            let (index, rest) = &**list.0.get_or_init(|| {
                let mut index =
                    Index { columns, lasts: Slots::default(), next: Vec::with_capacity(rows.len() as usize) };
                (0..rows.len()).for_each(|row| index.add(rows, row));
                Box::new((index, Self::default()))
            });
            if index.columns == columns {
                return index;
            }
            list = rest;
        }
    }

    #[inline]
    pub(super) fn add(&mut self, rows: &Rows, row: u32) {
        let mut list = self;
        while let Some(link) = list.0.get_mut() {
            link.0.add(rows, row);
            list = &mut link.1;
        }
    }
}
