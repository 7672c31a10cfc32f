//! What each kind of propagator does.
//!
//! Once all its domains are fixed, a propagator fails unless it holds. Before that it may leave any value in.

mod count;
mod distinct;
mod element;
mod linear;
mod operation;
mod same;

pub(super) use self::operation::image;
use super::domain::{Domain, Field};
use super::propagator::{Kind, Propagator};
use super::solver::{Empty, Narrowed, Solver};
use super::wide::{Interval, Wide};
use crate::heap::Heap;

impl Propagator {
    /// Whether it is sure to rule out none of the values that are left, unless it has yet to fail on fixed ones.
    pub(super) fn is_decided(self, heap: &Heap) -> bool {
        if self.is_retired(heap) || self.domains(heap).all(|domain| domain.is_fixed(heap)) {
            return true;
        }
        match self.kind(heap) {
            Kind::AtMost => self.sum_range(heap).1 <= 0,
            Kind::Unequal => self.cannot_be_zero(heap),
            Kind::Alias => {
                let [a, b] = self.first(heap).map(Domain);
                a.interval(heap) == b.interval(heap) && a.gaps(heap) == b.gaps(heap)
            }
            Kind::Within => {
                let (domain, range) = self.range(heap);
                range.covers(domain.interval(heap))
            }
            Kind::Less => {
                let [a, b, margin] = self.first(heap);
                Domain(a).interval(heap).high + margin.as_small().into() <= Domain(b).interval(heap).low
            }
            Kind::Distinct => self.are_disjoint(heap),
            // It only draws conclusions from its `Distinct`.
            Kind::Cover => true,
            Kind::Equal | Kind::Offset | Kind::Outside | Kind::Operation | Kind::Element | Kind::Count => false,
        }
    }
}

impl Solver<'_> {
    /// Has a new propagator woken by the changes that concern it, and makes it due.
    pub(super) fn activate(&mut self, propagator: Propagator) -> Narrowed {
        const BOUNDS: &[Field] = &[Field::OnMin, Field::OnMax];
        let changes = match propagator.kind(self) {
            Kind::Within | Kind::Outside => return self.apply(propagator),
            Kind::Distinct => return self.join_group(propagator),
            Kind::Unequal if self.keep_apart(propagator) => return Ok(()),
            Kind::Unequal => &[Field::OnFix],
            Kind::Alias if propagator.joins_what_differs(self) => return Err(Empty),
            Kind::AtMost => return self.watch_least_terms(propagator),
            Kind::Equal | Kind::Less | Kind::Operation => BOUNDS,
            Kind::Offset | Kind::Alias | Kind::Cover | Kind::Element | Kind::Count => &[Field::OnAny],
        };
        for cell in propagator.cells(self) {
            let field = self.cells[cell];
            if field.is_structure() && !Domain(field).is_fixed(self) {
                changes.iter().for_each(|&change| self.subscribe(propagator, Domain(field), change));
            }
        }
        self.schedule(propagator);
        Ok(())
    }

    fn subscribe(&mut self, propagator: Propagator, domain: Domain, change: Field) {
        let mut list = domain.get(self, change);
        while list.is_list() && Propagator(self.parts::<1>(list)[0]).is_retired(self) {
            list = self.parts::<2>(list)[1];
        }
        let list = self.heap.link(propagator.0, list);
        self.heap.set(domain.address(change), list);
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, propagator: Propagator) -> Narrowed {
        if propagator.is_retired(self) {
            return Ok(());
        }
        self.count_work(propagator.cells(self).len() / 2 + 1);
        let kind = propagator.kind(self);
        if kind == Kind::Equal {
            return self.sum_is_zero(propagator);
        }
        // What it changes may make it due again.
        propagator.mark_idle(self.heap);
        match kind {
            Kind::AtMost => self.sum_is_at_most_zero(propagator),
            Kind::Unequal => self.sum_is_not_zero(propagator),
            Kind::Offset | Kind::Alias => {
                let [a, b, offset] = propagator.first(self);
                self.keep_same(Domain(a), Domain(b), offset.as_small())
            }
            Kind::Within => {
                let (domain, range) = propagator.range(self);
                self.restrict(domain, range)
            }
            Kind::Outside => {
                let (domain, range) = propagator.range(self);
                self.exclude(domain, range)
            }
            Kind::Less => self.keep_less(propagator),
            Kind::Operation => self.operate(propagator),
            Kind::Cover => self.cover(propagator),
            Kind::Element => self.select_element(propagator),
            Kind::Count => self.count_values(propagator),
            Kind::Equal | Kind::Distinct => Ok(()),
        }
    }

    #[inline(never)]
    fn keep_less(&mut self, propagator: Propagator) -> Narrowed {
        let [a, b, margin] = propagator.first(self);
        let (a, b, margin) = (Domain(a), Domain(b), Wide::from(margin.as_small()));
        self.restrict(a, Interval::new(Wide::Below, b.interval(self).high - margin))?;
        self.restrict(b, Interval::new(a.interval(self).low + margin, Wide::Above))
    }
}
