//! Sorting terms, for tables and sets.

use std::cmp::Ordering;

use super::Order;
use crate::heap::{Heap, Word};

impl Heap {
    /// The indices of `terms` in the order of a table, which does not depend on the order that they came in.
    pub(crate) fn rank(&mut self, terms: &[Word]) -> Vec<usize> {
        // A sort is of no use if its order changes half-way, so no limit may end a comparison.
        let budget = self.budget.take();
        self.has_met_own_order = false;
        // A type's own order may tie or contradict itself. Then this pass decides what the next makes of it.
        let mut ranked = self.sorted((0..terms.len()).collect(), terms, Order::Structural);
        if self.has_met_own_order {
            ranked = self.sorted(ranked, terms, Order::Table);
        }
        self.budget = budget;
        ranked
    }

    #[inline(never)]
    fn sorted(&mut self, indices: Vec<usize>, terms: &[Word], order: Order) -> Vec<usize> {
        merge_sort(indices, |a, b| self.comes_before(terms[a], terms[b], order))
    }

    #[inline]
    fn comes_before(&mut self, a: Word, b: Word, order: Order) -> bool {
        if a.is_small() && b.is_small() {
            return a.as_small() < b.as_small();
        }
        matches!(self.compare(a, b, order), Ok(Some(Ordering::Less)))
    }
}

/// A stable sort. Unlike the standard library's, it never panics at an order that is not total.
fn merge_sort(mut items: Vec<usize>, mut is_less: impl FnMut(usize, usize) -> bool) -> Vec<usize> {
    let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
    while width < items.len() {
        for pair in items.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            let is_in_order = right.first().is_none_or(|&first| width > 1 && !is_less(first, left[width - 1]));
            while !is_in_order && let (Some(&a), Some(&b)) = (left.first(), right.first()) {
                let side = if is_less(b, a) { &mut right } else { &mut left };
                merged.extend(side.split_off_first());
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        width *= 2;
    }
    items
}
