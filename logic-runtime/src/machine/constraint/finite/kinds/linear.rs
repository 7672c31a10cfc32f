//! A sum of terms, each a factor times a small domain, compared with zero.

use super::Propagator;
use crate::heap::{Heap, Word};
use crate::machine::constraint::finite::domain::{Domain, Field};
use crate::machine::constraint::finite::solver::{Empty, Narrowed, Solver};

/// A factor and a domain.
type Term = (i64, Domain);

/// How far a domain may reach, for a term that has so much `slack`. Also whether that uses all of it.
#[inline(always)]
fn reach(slack: i64, factor: i64) -> (i64, bool) {
    if factor.abs() == 1 { (slack, true) } else { (slack / factor.abs(), slack % factor.abs() == 0) }
}

impl Propagator {
    /// The constant and the terms.
    #[inline(always)]
    fn linear(self, heap: &Heap) -> (i64, impl Iterator<Item = (i64, Domain)>) {
        let fields = heap.cells.range(self.cells(heap));
        let terms =
            fields[1..].as_chunks().0.iter().map(|&[factor, domain]: &[Word; 2]| (factor.as_small(), Domain(domain)));
        (fields[0].as_small(), terms)
    }

    /// The least and the greatest that the sum can be.
    #[inline(always)]
    pub(in crate::machine::constraint::finite) fn sum_range(self, heap: &Heap) -> (i64, i64) {
        let (constant, terms) = self.linear(heap);
        terms.fold((constant, constant), |(low, high), (factor, domain)| {
            let (min, max) = domain.bounds(heap);
            let (a, b) = (factor * min, factor * max);
            (low + a.min(b), high + a.max(b))
        })
    }

    /// If the sum is zero just when `a` is `b + offset`, those three.
    #[inline(always)]
    pub(in crate::machine::constraint::finite) fn as_difference(self, heap: &Heap) -> Option<(Domain, Domain, i64)> {
        let &[constant, factor, a, other, b] = heap.cells.range(self.cells(heap)) else { return None };
        let (factor, other) = (factor.as_small(), other.as_small());
        (factor.abs() == 1 && other == -factor).then(|| (Domain(a), Domain(b), other * constant.as_small()))
    }

    /// Where its terms are, to be read by `term` while domains change.
    #[inline(always)]
    fn term_cells(self, heap: &Heap) -> impl Iterator<Item = usize> + use<> {
        let cells = self.cells(heap);
        (0..cells.len() / 2).map(move |index| cells.start + 1 + 2 * index)
    }

    /// The sum of all that is fixed, and the terms that are not, if they are at most two.
    fn remainder(self, heap: &Heap) -> Option<(i64, [Option<Term>; 2])> {
        let ((mut constant, terms), mut open) = (self.linear(heap), [None; 2]);
        for (factor, domain) in terms {
            match domain.value(heap) {
                Some(value) => constant += factor * value.as_small(),
                None => *open.iter_mut().find(|term| term.is_none())? = Some((factor, domain)),
            }
        }
        Some((constant, open))
    }

    pub(super) fn cannot_be_zero(self, heap: &Heap) -> bool {
        match self.remainder(heap) {
            Some((constant, [Some((factor, domain)), None])) => {
                constant % factor != 0 || !domain.has(heap, Word::small(-constant / factor))
            }
            _ => {
                let (low, high) = self.sum_range(heap);
                low > 0 || high < 0
            }
        }
    }
}

impl Solver<'_> {
    #[inline(always)]
    fn term(&self, cell: usize) -> (i64, Domain) {
        let [factor, domain] = self.cells.read(cell);
        (factor.as_small(), Domain(domain))
    }

    /// An upper limit matters only when a term's least value rises.
    pub(super) fn watch_least_terms(&mut self, propagator: Propagator) -> Narrowed {
        self.apply(propagator)?;
        if propagator.sum_range(self).1 > 0 {
            for cell in propagator.term_cells(self) {
                let (factor, domain) = self.term(cell);
                self.subscribe(propagator, domain, if factor > 0 { Field::OnMin } else { Field::OnMax });
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn sum_is_at_most_zero(&mut self, propagator: Propagator) -> Narrowed {
        let (low, high) = propagator.sum_range(self);
        if low > 0 {
            return Err(Empty);
        }
        if high <= 0 {
            propagator.retire(self.heap);
            return Ok(());
        }
        for cell in propagator.term_cells(self) {
            let (factor, domain) = self.term(cell);
            let (min, max) = domain.bounds(self);
            if factor.abs() * (max - min) > -low {
                let (reach, _) = reach(-low, factor);
                if factor > 0 { self.lower_max(domain, min + reach)? } else { self.raise_min(domain, max - reach)? }
            }
        }
        Ok(())
    }

    /// It is marked as due while it runs. One pass is enough unless a bound is rounded or falls in a hole.
    #[inline(always)]
    pub(super) fn sum_is_zero(&mut self, propagator: Propagator) -> Narrowed {
        let (low, high) = propagator.sum_range(self);
        if low > 0 || high < 0 {
            return Err(Empty);
        }
        let (least_slack, mut is_final) = (high.min(-low), true);
        for cell in propagator.term_cells(self) {
            let (factor, domain) = self.term(cell);
            let (min, max) = domain.bounds(self);
            let width = factor.abs() * (max - min);
            if width <= least_slack {
                continue;
            }
            let (slack_up, slack_down) = if factor > 0 { (-low, high) } else { (high, -low) };
            if width > slack_up {
                let (reach, is_exact) = reach(slack_up, factor);
                self.lower_max(domain, min + reach)?;
                is_final &= is_exact && domain.bounds(self).1 == min + reach;
            }
            if width > slack_down {
                let (reach, is_exact) = reach(slack_down, factor);
                self.raise_min(domain, max - reach)?;
                is_final &= is_exact && domain.bounds(self).0 == max - reach;
            }
        }
        propagator.mark_idle(self.heap);
        if !is_final {
            self.schedule(propagator);
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn sum_is_not_zero(&mut self, propagator: Propagator) -> Narrowed {
        match propagator.remainder(self) {
            Some((0, [None, _])) => Err(Empty),
            Some((constant, [Some((factor, domain)), None])) => {
                propagator.retire(self.heap);
                if constant % factor == 0 { self.remove_small(domain, -constant / factor) } else { Ok(()) }
            }
            _ => Ok(()),
        }
    }

    /// If an `Unequal` is `a != b + offset`, has the two domains see to it themselves. False if it is not.
    #[inline(always)]
    pub(super) fn keep_apart(&mut self, propagator: Propagator) -> bool {
        let is_open = |&(a, b, _): &(Domain, Domain, i64)| !a.is_fixed(self) && !b.is_fixed(self);
        let Some((a, b, offset)) = propagator.as_difference(self).filter(is_open) else { return false };
        self.set_apart(a, b, -offset);
        self.set_apart(b, a, offset);
        true
    }
}
