//! An order of rows that depends only on what they hold: not on how they were found, nor on the
//! numbers that this process gave to constructors. Integers ascend, and text is alphabetical.

use super::Rows;
use crate::heap::shape::Shape;
use crate::heap::{Atom, Header, Word};
use crate::{Map, registry};

/// Appends numbers that order as the terms in `tokens` should. Each token begins with its class.
fn sort_key(mut tokens: &[Word], key: &mut Vec<u64>) {
    const SIGN: u64 = 1 << 63;
    let integer = |value: i128| [0, (value >> 64) as u64 ^ SIGN, value as u64];
    let name = |name: &'static str| name.bytes().map(u64::from).chain([0]);
    while let [token, rest @ ..] = tokens {
        let raw;
        (raw, tokens) = rest.split_at(if token.is_blob_header() { token.blob_words() } else { 0 });
        match (token.atom_kind(), token.is_header().then(|| token.kind())) {
            _ if token.is_small() => key.extend(integer(token.as_small().into())),
            (_, Some(Header::Integer)) => key.extend([0, raw[0].0 ^ SIGN, raw[1].0]),
            (Some(Atom::String), _) => key.extend([1, token.payload() << 8, 0]),
            (Some(Atom::Symbol), _) => key.extend([2, token.payload() << 8, 0]),
            (_, Some(kind @ (Header::String | Header::Symbol))) => {
                key.push(if kind == Header::String { 1 } else { 2 });
                key.extend(raw.iter().map(|word| word.0).chain([0, token.payload()]));
            }
            (_, Some(Header::Closure)) => {
                key.extend([3, token.arity() as u64].into_iter().chain(name(registry::name(token.number()))))
            }
            _ => match Shape::of(*token) {
                Some(shape) => key.extend([4].into_iter().chain(name(shape.owner)).chain(integer(shape.rank))),
                None => key.extend([5, token.0].into_iter().chain(raw.iter().map(|word| word.0))),
            },
        }
    }
}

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
        let (mut numbers, mut values) = (Map::<Word, u32>::default(), Vec::<(Word, u32)>::new());
        let number = |&cell: &Word| {
            let number = *numbers.entry(cell).or_insert_with(|| {
                values.push((cell, 0));
                values.len() as u32 - 1
            });
            values[number as usize].1 += 1;
            number
        };
        let value_of: Vec<u32> = self.cells[column..].iter().step_by(self.width).map(number).collect();

        let mut ranked: Vec<usize> = (0..values.len()).collect();
        if values.iter().all(|(cell, _)| cell.is_small()) {
            ranked.sort_unstable_by_key(|&value| values[value].0.as_small());
        } else {
            ranked.sort_by_cached_key(|&value| {
                let (cell, mut key) = ([values[value].0], Vec::new());
                sort_key(self.pooled(cell[0]).map_or(&cell, |term| &term.tokens), &mut key);
                key
            });
        }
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
}
