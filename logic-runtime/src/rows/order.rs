//! An order of rows that depends only on what they hold: not on how they were found, nor on the
//! numbers that this process gave to constructors. It is that of `sort`, extended to all terms.

use hashbrown::HashMap;

use super::Rows;
use crate::heap::flat::Renaming;
use crate::heap::{Heap, Word};

impl Rows {
    /// Sorts the rows, and forgets the set and the indexes.
    pub(crate) fn sort(&mut self) {
        self.forget_places();
        if self.count > 1 && !self.sort_packed() {
            self.sort_by_columns();
        }
    }

    /// As `sort`, and moves `companions` with their rows. There is one for each row, or none.
    pub(crate) fn sort_with<T: Clone>(&mut self, companions: &mut Vec<T>) {
        if companions.len() <= 1 {
            return self.sort();
        }
        self.forget_places();
        *companions = self.sort_by_columns().into_iter().map(|row| companions[row as usize].clone()).collect();
    }

    fn column(&self, column: usize) -> impl Iterator<Item = Word> + Clone + '_ {
        self.cells[column..].iter().step_by(self.width).copied()
    }

    /// Sorts rows of integers as one number each. False if there are other cells, or the numbers would be too wide.
    fn sort_packed(&mut self) -> bool {
        if !self.cells.iter().all(|cell| cell.is_small()) {
            return false;
        }
        let range = |column| {
            let values = self.column(column).map(Word::as_small);
            let (least, greatest) = values.fold((i64::MAX, i64::MIN), |(low, high), n| (low.min(n), high.max(n)));
            (least, u64::BITS - (greatest - least).leading_zeros())
        };
        let ranges: Vec<(i64, u32)> = (0..self.width).map(range).collect();
        let bits: u32 = ranges.iter().map(|&(_, bits)| bits).sum();
        if bits > u64::BITS {
            return false;
        }
        let pack = |row: &[Word]| {
            row.iter()
                .zip(&ranges)
                .fold(0, |key, (cell, &(least, bits))| key << bits | (cell.as_small() - least) as u64)
        };
        let keys = radix_sort(self.cells.chunks_exact(self.width).map(pack).collect(), bits);
        for (row, mut key) in self.cells.chunks_exact_mut(self.width).zip(keys) {
            for (cell, &(least, bits)) in row.iter_mut().zip(&ranges).rev() {
                *cell = Word::small(least + (key & ((1 << bits) - 1)) as i64);
                key >>= bits;
            }
        }
        true
    }

    /// Returns the old number of each row.
    fn sort_by_columns(&mut self) -> Vec<u32> {
        // Stable passes, from the least significant column.
        let order = (0..self.width).rfold((0..self.count).collect(), |order: Vec<u32>, at| self.by_column(&order, at));
        self.cells = order.iter().fold(Vec::with_capacity(self.cells.len()), |mut cells, &row| {
            self.row(row).iter().for_each(|&cell| cells.push(cell));
            cells
        });
        order
    }

    /// A counting sort of `order` by one column.
    fn by_column(&self, order: &[u32], column: usize) -> Vec<u32> {
        let (mut numbers, mut values) = (HashMap::<Word, u32>::new(), Vec::<(Word, u32)>::new());
        let number = |cell: Word| {
            let number = *numbers.entry(cell).or_insert_with(|| {
                values.push((cell, 0));
                values.len() as u32 - 1
            });
            values[number as usize].1 += 1;
            number
        };
        let value_of: Vec<u32> = self.column(column).map(number).collect();

        let mut heap = Heap::default();
        let terms = self.import_cells(&mut heap, values.iter().map(|&(cell, _)| cell));
        let ranked = heap.rank(&terms);
        // Each count becomes the next free place for its value.
        ranked.into_iter().fold(0, |start, value| start + std::mem::replace(&mut values[value].1, start));
        let mut sorted = vec![0; order.len()];
        for &row in order {
            let place = &mut values[value_of[row as usize] as usize].1;
            sorted[*place as usize] = row;
            *place += 1;
        }
        sorted
    }

    /// The terms that `cells` stand for. Their variables stay numbers, so that those order them.
    fn import_cells(&self, heap: &mut Heap, cells: impl Iterator<Item = Word> + Clone) -> Vec<Word> {
        let pooled = cells.clone().filter_map(|cell| self.pooled(cell));
        let variables = pooled.clone().flat_map(|term| term.variables().map(|at| (term.tokens[at], term.tokens[at])));
        let mut unchanged: Renaming = variables.collect();
        // A token takes at most two cells.
        heap.cells.reserve(pooled.map(|term| 2 * term.tokens.len()).sum());
        cells.map(|cell| self.pooled(cell).map_or(cell, |term| heap.import(term, &mut unchanged))).collect()
    }
}

/// Sorts keys of so many `bits`, from their least significant digit. Few keys take narrow digits.
fn radix_sort(mut keys: Vec<u64>, bits: u32) -> Vec<u64> {
    let width = keys.len().ilog2().clamp(4, 11);
    let (mut sorted, mut places) = (vec![0; keys.len()], vec![0; 1 << width]);
    for shift in (0..bits).step_by(width as usize) {
        let digit = |key: u64| (key >> shift) as usize & ((1 << width) - 1);
        places.fill(0);
        keys.iter().for_each(|&key| places[digit(key)] += 1);
        places.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for &key in &keys {
            sorted[places[digit(key)]] = key;
            places[digit(key)] += 1;
        }
        std::mem::swap(&mut keys, &mut sorted);
    }
    keys
}
