//! The record of a constraint on domains, and what each kind does.
//!
//! Once all its domains are fixed, a propagator fails unless it holds. Before that it may leave any value in.

mod count;
mod distinct;
mod element;
mod linear;
mod operation;
mod same;

pub(super) use self::linear::range_of;
pub(super) use self::operation::image;
use super::domain::{Domain, Field};
use super::solver::{Empty, Narrowed, Solver};
use super::wide::{Interval, Wide};
use crate::heap::{Header, Heap, Word};

/// Each with the fields of its record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A constant, then factors and domains in turn. These three compare their sum with zero.
    AtMost,
    Equal,
    Unequal,
    /// Two domains, and by how much the first's value is greater.
    Offset,
    /// The same with 0, for two domains whose variables have become one.
    Alias,
    /// A domain and two bounds.
    Within,
    Outside,
    /// Two domains, and the least by which the second's value is greater.
    Less,
    /// An operator, its two operands and its result.
    Operation,
    /// Domains.
    Distinct,
    /// A value and the bits for those from it on, then domains. Each of those values must be taken.
    Cover,
    /// The index, the value, then the list.
    Element,
    /// The value, the count, then the list.
    Count,
}

/// Its header has its kind, and is followed by its mark and its fields. Those that are structures are domains.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Propagator(pub(super) Word);

/// The mark is the run in which it is due, or one of these.
const IDLE: Word = Word::small(0);
const RETIRED: Word = Word::small((1 << 59) - 1);

const FIELDS: usize = 2;

/// One with more fields waits until the shorter ones have done what they can.
const SHORT: usize = 7;

impl Propagator {
    pub(super) fn new(heap: &mut Heap, kind: Kind, fields: impl IntoIterator<Item = Word>) -> Self {
        let at = heap.top();
        heap.cells.push([Word::NIL, IDLE]);
        heap.cells.extend(fields);
        heap.cells[at] = Word::header(Header::Record, kind as u32 + 1, heap.top() - at - 1);
        Self(Word::structure(at, 0))
    }

    /// `record` is one of the machine's own, and no frame.
    pub(super) fn of(heap: &Heap, record: Word) -> Option<Self> {
        (heap.key(record).number() != 0).then_some(Self(record))
    }

    #[inline(always)]
    pub(super) fn kind(self, heap: &Heap) -> Kind {
        use Kind::{
            Alias, AtMost, Count, Cover, Distinct, Element, Equal, Less, Offset, Operation, Outside, Unequal, Within,
        };
        [AtMost, Equal, Unequal, Offset, Alias, Within, Outside, Less, Operation, Distinct, Cover, Element, Count]
            [heap.cells[self.0.address()].number() as usize - 1]
    }

    /// The addresses of its fields.
    #[inline(always)]
    pub(super) fn cells(self, heap: &Heap) -> std::ops::Range<usize> {
        self.0.address() + FIELDS..self.0.address() + 1 + heap.cells[self.0.address()].arity()
    }

    #[inline(always)]
    fn first<const N: usize>(self, heap: &Heap) -> [Word; N] {
        heap.cells.read(self.0.address() + FIELDS)
    }

    pub(super) fn domains(self, heap: &Heap) -> impl Iterator<Item = Domain> {
        heap.cells.range(self.cells(heap)).iter().filter(|field| field.is_structure()).map(|&field| Domain(field))
    }

    #[inline(always)]
    pub(super) fn is_long(self, heap: &Heap) -> bool {
        self.cells(heap).len() > SHORT
    }

    #[inline(always)]
    fn mark(self) -> usize {
        self.0.address() + 1
    }

    /// False if it is due already, or has retired.
    #[inline(always)]
    pub(super) fn mark_due(self, heap: &mut Heap, run: Word) -> bool {
        let mark = &mut heap.cells[self.mark()];
        *mark < run && {
            *mark = run;
            true
        }
    }

    #[inline(always)]
    fn mark_idle(self, heap: &mut Heap) {
        heap.cells[self.mark()] = IDLE;
    }

    /// It holds whatever values are picked, or another has taken its place.
    #[inline]
    pub(super) fn retire(self, heap: &mut Heap) {
        heap.set(self.mark(), RETIRED);
    }

    #[inline(always)]
    pub(super) fn is_retired(self, heap: &Heap) -> bool {
        heap.cells[self.mark()] == RETIRED
    }

    /// For `Within` and `Outside`.
    fn range(self, heap: &Heap) -> (Domain, Interval) {
        let [domain, low, high] = self.first(heap);
        (Domain(domain), Interval::new(Wide::load(heap, low), Wide::load(heap, high)))
    }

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
