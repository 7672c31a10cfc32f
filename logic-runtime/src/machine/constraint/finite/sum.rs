//! Linear expressions, gathered from their parts. They are used only where `i64` cannot overflow.

use super::domain::{Domain, Field};
use super::kinds::range_of;
use super::propagator::{Kind, Propagator};
use super::wide::{Interval, Wide};
use crate::heap::{Heap, Word};
use crate::sorting::sort_by_key;

/// The magnitudes of a sum's terms add up to less. So its value is a small integer, also beside a term for that value.
const LIMIT: i64 = 1 << 57;

/// What arithmetic can narrow by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Integer(Word),
    Open(Domain),
}

#[derive(Default)]
pub(super) struct Sum {
    /// No factor is zero, and no domain is fixed or there twice.
    pub(super) terms: Vec<(i64, Domain)>,
    pub(super) constant: i64,
}

impl Operand {
    /// `term` is followed.
    pub(super) fn of(heap: &Heap, term: Word) -> Option<Self> {
        match heap.domain_of(term) {
            Some(domain) => Some(Self::Open(Domain(domain))),
            None => heap.as_integer(term).map(|_| Self::Integer(term)),
        }
    }

    pub(super) fn interval(self, heap: &Heap) -> Interval {
        match self {
            Self::Integer(value) => Interval::point(Wide::load(heap, value)),
            Self::Open(domain) => domain.interval(heap),
        }
    }

    /// An integer gets a domain of one value.
    pub(super) fn domain(self, heap: &mut Heap) -> Domain {
        if let Self::Open(domain) = self { domain } else { Domain::new(heap, self.interval(heap), false) }
    }

    pub(super) fn open(self) -> Option<Domain> {
        if let Self::Open(domain) = self { Some(domain) } else { None }
    }

    pub(super) fn term(self, heap: &Heap) -> Word {
        match self {
            Self::Integer(value) => value,
            Self::Open(domain) => domain.get(heap, Field::Variable),
        }
    }

    pub(super) fn small(self) -> Option<i64> {
        if let Self::Integer(value) = self { value.is_small().then(|| value.as_small()) } else { None }
    }

    pub(super) fn definition(self, heap: &Heap) -> Option<Propagator> {
        let Self::Open(domain) = self else { return None };
        Some(domain.get(heap, Field::Definition)).filter(|&record| record != Word::NIL).map(Propagator)
    }
}

impl Sum {
    /// The sum of each operand times its factor. With `expands`, one that has a definition stands for the terms of that.
    pub(super) fn of(heap: &Heap, parts: &[(i64, Operand)], expands: bool) -> Option<Self> {
        let mut sum = Self::default();
        for &(factor, operand) in parts {
            match (operand, operand.definition(heap).filter(|_| expands)) {
                (Operand::Open(result), Some(definition)) => {
                    let (constant, terms) = definition.linear(heap);
                    sum.add_constant(factor, constant)?;
                    for (inner, domain) in terms.filter(|&(_, domain)| domain != result) {
                        sum.add_term(heap, factor.checked_mul(inner)?, domain)?;
                    }
                }
                (Operand::Open(domain), None) => sum.add_term(heap, factor, domain)?,
                (Operand::Integer(_), _) => sum.add_constant(factor, operand.small()?)?,
            }
        }
        sum.merge_terms()?;
        sum.is_within_limit(heap).then_some(sum)
    }

    fn add_constant(&mut self, factor: i64, value: i64) -> Option<()> {
        self.constant = self.constant.checked_add(factor.checked_mul(value)?)?;
        Some(())
    }

    fn add_term(&mut self, heap: &Heap, factor: i64, domain: Domain) -> Option<()> {
        domain.is_small(heap).then_some(())?;
        if let Some(value) = domain.value(heap) {
            return self.add_constant(factor, value.as_small());
        }
        self.terms.push((factor, domain));
        Some(())
    }

    fn merge_terms(&mut self) -> Option<()> {
        sort_by_key(&mut self.terms, |&(_, domain)| domain.0.address());
        for at in 1..self.terms.len() {
            if self.terms[at - 1].1 == self.terms[at].1 {
                let earlier = std::mem::take(&mut self.terms[at - 1].0);
                self.terms[at].0 = self.terms[at].0.checked_add(earlier)?;
            }
        }
        self.terms.retain(|&(factor, _)| factor != 0);
        Some(())
    }

    fn is_within_limit(&self, heap: &Heap) -> bool {
        let magnitudes = self.terms.iter().map(|&(factor, domain)| {
            let (min, max) = domain.bounds(heap);
            factor.saturating_abs().saturating_mul(max.max(-min))
        });
        magnitudes.fold(self.constant.saturating_abs(), i64::saturating_add) < LIMIT
    }

    pub(super) fn interval(&self, heap: &Heap) -> Interval {
        let (low, high) = range_of(heap, self.constant, self.terms.iter().copied());
        Interval::new(low.into(), high.into())
    }

    /// A propagator that compares this with zero.
    pub(super) fn propagator(&self, heap: &mut Heap, kind: Kind) -> Propagator {
        let terms = self.terms.iter().flat_map(|&(factor, domain)| [Word::small(factor), domain.0]);
        Propagator::new(heap, kind, [Word::small(self.constant)].into_iter().chain(terms))
    }
}
