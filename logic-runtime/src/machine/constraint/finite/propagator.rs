//! The record of a constraint on domains.

use super::domain::Domain;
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
    #[inline(always)]
    pub(super) fn new(heap: &mut Heap, kind: Kind, fields: impl IntoIterator<Item = Word>) -> Self {
        let at = heap.top();
        heap.cells.push([Word::NIL, IDLE]);
        heap.cells.extend(fields);
        heap.cells[at] = Word::header(Header::Record, kind as u32 + 1, heap.top() - at - 1);
        Self(Word::structure(at, 0))
    }

    /// Makes fields of the cells that were pushed after a new record.
    #[inline(always)]
    pub(super) fn extend_to_top(self, heap: &mut Heap) {
        let at = self.0.address();
        heap.cells[at] = Word::header(Header::Record, heap.cells[at].number(), heap.top() - at - 1);
    }

    /// For one that has not been posted.
    #[inline(always)]
    pub(super) fn set_kind(self, heap: &mut Heap, kind: Kind) {
        let at = self.0.address();
        heap.cells[at] = Word::header(Header::Record, kind as u32 + 1, heap.cells[at].arity());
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
    pub(super) fn first<const N: usize>(self, heap: &Heap) -> [Word; N] {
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
    pub(super) fn mark_idle(self, heap: &mut Heap) {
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
    pub(super) fn range(self, heap: &Heap) -> (Domain, Interval) {
        let [domain, low, high] = self.first(heap);
        (Domain(domain), Interval::new(Wide::load(heap, low), Wide::load(heap, high)))
    }
}
