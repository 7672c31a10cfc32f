//! `list[index] == value`.

use super::Propagator;
use crate::machine::constraint::finite::domain::Domain;
use crate::machine::constraint::finite::solver::{Narrowed, Solver};
use crate::machine::constraint::finite::wide::{Interval, Wide};

impl Solver<'_> {
    /// The index is known to be inside the list.
    #[inline(never)]
    pub(super) fn select_element(&mut self, propagator: Propagator) -> Narrowed {
        let ([index, value], list) = (propagator.first(self).map(Domain), propagator.cells(self).start + 2);
        let element = |solver: &Self, at: i64| Domain(solver.cells[list + at as usize]);
        let (was_fixed, mut candidates) = (value.is_fixed(self), Vec::new());
        for at in index.values(self) {
            if self.may_be_equal(element(self, at), value) {
                candidates.push(element(self, at).interval(self));
            } else {
                self.remove_small(index, at)?;
            }
        }
        if was_fixed && candidates.iter().all(|candidate| candidate.is_point()) {
            propagator.retire(self.heap);
            return Ok(());
        }
        match index.value(self) {
            Some(at) => self.keep_same(element(self, at.as_small()), value, 0),
            None => self.restrict_to_any(value, candidates),
        }
    }

    fn may_be_equal(&self, a: Domain, b: Domain) -> bool {
        match (a.value(self), b.value(self)) {
            (Some(value), _) => b.has(self, value),
            (_, Some(value)) => a.has(self, value),
            _ => a.interval(self).overlaps(b.interval(self)),
        }
    }

    /// Leaves the values that are in one of `intervals`.
    fn restrict_to_any(&mut self, domain: Domain, mut intervals: Vec<Interval>) -> Narrowed {
        self.restrict(domain, Interval::hull(intervals.iter().copied()))?;
        intervals.sort_unstable();
        let Some((first, later)) = intervals.split_first() else { return Ok(()) };
        let (mut covered, mut gaps) = (first.high, Vec::new());
        for interval in later {
            if covered + Wide::ONE < interval.low {
                gaps.push(Interval::new(covered + Wide::ONE, interval.low - Wide::ONE));
            }
            covered = covered.max(interval.high);
        }
        let known = domain.gaps(self);
        gaps.into_iter().filter(|gap| known.binary_search(gap).is_err()).try_for_each(|gap| self.exclude(domain, gap))
    }
}
