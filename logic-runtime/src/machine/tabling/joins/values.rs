//! The cells of one program. Each store numbers its large terms in its own way, so joins number them again.

use crate::error::Error;
use crate::hashing::Map;
use crate::heap::{Float, Integer, Word};
use crate::machine::Machine;
use crate::machine::builtin::arithmetic::Comparison;
use crate::machine::tabling::Policy;
use crate::rows::Rows;

use super::rule::Calculation;

/// Equal terms have equal cells.
pub(super) struct Values {
    /// It has no rows.
    pub(super) pool: Rows,
    /// By the address of some stored rows, and a cell. Only what is met is translated.
    inward: Map<(usize, Word), Word>,
    outward: Map<(usize, Word), Option<Word>>,
}

fn address(rows: &Rows) -> usize {
    std::ptr::from_ref(rows).addr()
}

impl Values {
    pub(super) fn new() -> Self {
        Self { pool: Rows::new(0), inward: Map::default(), outward: Map::default() }
    }

    /// The cell here for one of `rows`, which outlive this.
    #[inline(always)]
    pub(super) fn inward(&mut self, rows: &Rows, cell: Word) -> Word {
        if cell.is_blob() { self.pooled_inward(rows, cell) } else { cell }
    }

    #[inline(never)]
    fn pooled_inward(&mut self, rows: &Rows, cell: Word) -> Word {
        *self.inward.entry((address(rows), cell)).or_insert_with(|| self.pool.adopt_cell(rows, cell))
    }

    /// The cell in `rows` for one of these, if they could hold it.
    #[inline(always)]
    pub(super) fn outward(&mut self, rows: &Rows, cell: Word) -> Option<Word> {
        if cell.is_blob() { self.pooled_outward(rows, cell) } else { Some(cell) }
    }

    #[inline(never)]
    fn pooled_outward(&mut self, rows: &Rows, cell: Word) -> Option<Word> {
        *self.outward.entry((address(rows), cell)).or_insert_with(|| rows.cell(self.pool.pooled(cell)?))
    }

    #[inline]
    pub(super) fn compare(&mut self, m: &mut Machine, comparison: Comparison, cells: [Word; 2]) -> Result<bool, Error> {
        match comparison.quick(cells[0], cells[1]) {
            Some(holds) => Ok(holds),
            None => self.on_heap(m, cells, |_, m, [a, b]| m.compare_now(comparison, a, b)),
        }
    }

    #[inline]
    pub(super) fn calculate(&mut self, m: &mut Machine, what: &Calculation, cells: [Word; 2]) -> Result<Word, Error> {
        match what.operator.quick(what.numeric, cells[0], cells[1]) {
            Some(result) => Ok(result),
            None => self.on_heap(m, cells, |this, m, [a, b]| {
                let result = m.calculate_now(what.operator, what.numeric, a, b)?;
                Ok(this.pool.intern_term(&mut m.heap, result))
            }),
        }
    }

    #[inline]
    pub(super) fn prefers(&mut self, m: &mut Machine, policy: Policy, new: Word, old: Word) -> bool {
        let better = if matches!(policy, Policy::Max(_)) { Comparison::Gt } else { Comparison::Lt };
        let slowly = || new != old && self.on_heap(m, [new, old], |_, m, [new, old]| m.heap.prefers(policy, new, old));
        better.quick(new, old).unwrap_or_else(slowly)
    }

    /// About how great a number is. Any other term is 0.
    pub(super) fn magnitude(&mut self, m: &mut Machine, cell: Word) -> f64 {
        self.on_heap(m, [cell, Word::NIL], |_, m, [term, _]| match m.as_float(term) {
            Some(Float::Single(number)) => number.into(),
            Some(Float::Double(number)) => number,
            None => m.as_integer(term).and_then(Integer::signed).unwrap_or(0) as f64,
        })
    }

    /// Lends `work` the terms for two cells.
    #[inline(never)]
    fn on_heap<T>(
        &mut self,
        m: &mut Machine,
        cells: [Word; 2],
        work: impl FnOnce(&mut Self, &mut Machine, [Word; 2]) -> T,
    ) -> T {
        let extent = m.heap.extent();
        let terms = cells.map(|cell| m.heap.import_cell(&self.pool, cell));
        let result = work(self, m, terms);
        m.heap.free_since(extent);
        result
    }

    pub(super) fn bytes(&self) -> usize {
        self.pool.bytes() + 64 * (self.inward.len() + self.outward.len())
    }
}
