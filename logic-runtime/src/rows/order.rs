//! An order of rows that depends only on what they hold: not on how they were found, nor on the
//! numbers that this process gave to constructors. It is that of `sort`, extended to all terms.

use hashbrown::HashMap;

use super::Rows;
use crate::heap::flat::Renaming;
use crate::heap::{Heap, Word};

impl Rows {
    /// Sorts the rows, and forgets the set. Returns the old number of each row.
    pub(crate) fn sort(&mut self) -> Vec<u32> {
        self.set = super::Slots::default();
        let mut order: Vec<u32> = (0..self.count).collect();
        if self.count > 1 {
            // Stable passes, from the least significant column.
            (0..self.width).rev().for_each(|column| order = self.by_column(&order, column));
            self.cells = order.iter().fold(Vec::with_capacity(self.cells.len()), |mut cells, &row| {
                self.row(row).iter().for_each(|&cell| cells.push(cell));
                cells
            });
        }
        order
    }

    /// A counting sort of `order` by one column.
    fn by_column(&self, order: &[u32], column: usize) -> Vec<u32> {
        let (mut numbers, mut values) = (HashMap::<Word, u32>::new(), Vec::<(Word, u32)>::new());
        let number = |&cell: &Word| {
            let number = *numbers.entry(cell).or_insert_with(|| {
                values.push((cell, 0));
                values.len() as u32 - 1
            });
            values[number as usize].1 += 1;
            number
        };
        let value_of: Vec<u32> = self.cells[column..].iter().step_by(self.width).map(number).collect();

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
