//! Linear expressions, gathered from their parts. They are used only where `i64` cannot overflow.

use super::domain::{Domain, Field};
use super::propagator::{Kind, Propagator};
use super::wide::{Interval, Wide};
use crate::heap::{Heap, Word};

/// The magnitudes of a sum's terms add up to less. So its value is a small integer, also beside a term for that value.
const LIMIT: i64 = 1 << 57;

/// What arithmetic can narrow by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Integer(Word),
    Open(Domain),
}

/// The record that is to be the propagator of a sum. No factor is zero, and no domain is fixed or there twice.
#[derive(Clone, Copy)]
pub(super) struct Sum(Propagator);

/// A sum that is growing at the top of the heap.
struct Gathering<'h> {
    heap: &'h mut Heap,
    /// The address of its constant, which its terms follow.
    start: usize,
    constant: i64,
    /// What its terms leave of `LIMIT`.
    room: i64,
    has_zero_factor: bool,
}

impl Operand {
    /// `term` is followed.
    #[inline(always)]
    pub(super) fn of(heap: &Heap, term: Word) -> Option<Self> {
        match heap.domain_of(term) {
            Some(domain) => Some(Self::Open(Domain(domain))),
            None => (term.is_small() || heap.as_integer(term).is_some()).then_some(Self::Integer(term)),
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

    #[inline(always)]
    pub(super) fn definition(self, heap: &Heap) -> Option<Propagator> {
        let Self::Open(domain) = self else { return None };
        Some(domain.get(heap, Field::Definition)).filter(|&record| record != Word::NIL).map(Propagator)
    }
}

impl Sum {
    /// The sum of each operand times its factor. With `expands`, one that has a definition stands for the terms of that.
    #[inline(always)]
    pub(super) fn of(heap: &mut Heap, parts: &[(i64, Operand)], expands: bool) -> Option<Self> {
        let record = Propagator::new(heap, Kind::Equal, [Word::NIL]);
        let start = heap.top() - 1;
        let mut sum = Gathering { heap, start, constant: 0, room: LIMIT, has_zero_factor: false };
        if sum.gather(parts, expands).is_none() {
            heap.cells.free_from(record.0.address());
            return None;
        }
        record.extend_to_top(heap);
        Some(Self(record))
    }

    /// The least and the greatest that it can be.
    #[inline(always)]
    pub(super) fn range(self, heap: &Heap) -> (i64, i64) {
        self.0.sum_range(heap)
    }

    /// A new domain for its value, which a last term takes away. Nothing may have been built since the sum.
    #[inline(always)]
    pub(super) fn subtract_result(self, heap: &mut Heap, (min, max): (i64, i64), expects_holes: bool) -> Domain {
        let cell = heap.top() + 1;
        heap.cells.push([Word::small(-1), Word::NIL]);
        self.0.extend_to_top(heap);
        let result = Domain::small(heap, min, max, expects_holes);
        heap.cells[cell] = result.0;
        result
    }

    /// A propagator that compares this with zero.
    #[inline(always)]
    pub(super) fn propagator(self, heap: &mut Heap, kind: Kind) -> Propagator {
        self.0.set_kind(heap, kind);
        self.0
    }

    /// A propagator that makes this zero, and carries holes over if it can.
    pub(super) fn equation(self, heap: &mut Heap) -> Propagator {
        match self.0.as_difference(heap) {
            Some((a, b, offset)) => Propagator::new(heap, Kind::Offset, [a.0, b.0, Word::small(offset)]),
            None => self.propagator(heap, Kind::Equal),
        }
    }
}

impl Gathering<'_> {
    #[inline(always)]
    fn gather(&mut self, parts: &[(i64, Operand)], expands: bool) -> Option<()> {
        for &(factor, operand) in parts {
            match (operand, operand.definition(self.heap).filter(|_| expands)) {
                (Operand::Open(_), Some(definition)) => self.add_definition(factor, definition)?,
                (Operand::Open(domain), None) => self.add_term(factor, domain)?,
                (Operand::Integer(_), _) => self.add_constant(factor, operand.small()?)?,
            }
        }
        self.finish()
    }

    #[inline(always)]
    fn add_constant(&mut self, factor: i64, value: i64) -> Option<()> {
        self.constant = self.constant.checked_add(factor.checked_mul(value)?)?;
        Some(())
    }

    /// The last term of a definition is its result.
    #[inline(always)]
    fn add_definition(&mut self, factor: i64, definition: Propagator) -> Option<()> {
        let cells = definition.cells(self.heap);
        self.add_constant(factor, self.heap.cells[cells.start].as_small())?;
        for index in 0..cells.len() / 2 - 1 {
            let [inner, domain] = self.heap.cells.read(cells.start + 1 + 2 * index);
            self.add_term(factor.checked_mul(inner.as_small())?, Domain(domain))?;
        }
        Some(())
    }

    #[inline(always)]
    fn add_term(&mut self, factor: i64, domain: Domain) -> Option<()> {
        domain.is_small(self.heap).then_some(())?;
        let (min, max) = domain.bounds(self.heap);
        if min == max {
            return self.add_constant(factor, min);
        }
        self.room =
            self.room.checked_sub(factor.checked_abs()?.checked_mul(max.max(-min))?).filter(|&room| room > 0)?;
        // A mark that something else left cannot point at this domain in this sum.
        let (top, place) = (self.heap.top(), domain.get(self.heap, Field::Mark).as_small().unsigned_abs() as usize);
        let factor = if (self.start + 1..top).contains(&place) && self.heap.cells[place] == domain.0 {
            let factor = self.heap.cells[place - 1].as_small() + factor;
            self.heap.cells[place - 1] = Word::small(factor);
            factor
        } else {
            self.heap.cells.push([Word::small(factor), domain.0]);
            self.heap.cells[domain.address(Field::Mark)] = Word::small(-(top as i64 + 1));
            factor
        };
        self.has_zero_factor |= factor == 0;
        Some(())
    }

    #[inline(always)]
    fn finish(&mut self) -> Option<()> {
        (self.constant.checked_abs()? < self.room).then_some(())?;
        self.heap.cells[self.start] = Word::small(self.constant);
        if self.has_zero_factor {
            self.drop_zero_terms();
        }
        Some(())
    }

    #[cold]
    fn drop_zero_terms(&mut self) {
        let terms = self.heap.cells.range(self.start + 1..self.heap.top()).to_vec();
        self.heap.cells.free_from(self.start + 1);
        for term in terms.chunks(2).filter(|term| term[0] != Word::small(0)) {
            self.heap.cells.push_all(term);
        }
    }
}
