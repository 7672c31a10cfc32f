//! The record of a domain, and reading it.
//!
//! Its least and greatest values are always in it. What is missing between them is in a bit set if the domain began
//! small, and otherwise in a tree of `gaps`. Neither is kept up beyond the bounds.

use super::gaps;
use super::wide::{Interval, Wide};
use crate::heap::{Header, Heap, Word};

/// The bits of one cell, which is a small integer so that the collector passes over it.
pub(super) const WINDOW: i64 = 60;
/// A domain of at most so many values gets a bit set.
const MAX_BIT_SET: i64 = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Domain(pub(super) Word);

/// The cells of the record, after its header.
#[derive(Clone, Copy)]
pub(super) enum Field {
    /// The two are the same word once it has one value.
    Min = 1,
    Max,
    /// The value of its first bit, or else its tree of gaps.
    Holes,
    /// The run of the solver that last put its bounds on the trail, or minus its address in the last sum that was gathered.
    Mark,
    Variable,
    /// The goal by which an answer finds it. The result of arithmetic needs none, since its operands have one.
    Goal,
    /// For a sum that only the expression around it can see, the propagator that says what it is.
    Definition,
    /// Records of another domain, an offset and the next. The other cannot have this one's value plus the offset.
    Apart,
    /// A list of the `all_different`s that it is in.
    Groups,
    // Lists of the propagators that each kind of change wakes.
    OnFix,
    OnMin,
    OnMax,
    OnAny,
    Bits,
}

impl Domain {
    /// One with no variable yet. With `expects_holes`, a small one gets a bit set.
    pub(super) fn new(heap: &mut Heap, values: Interval, expects_holes: bool) -> Self {
        // A bound that overflowed is loosened to one that a term can hold.
        let values = Interval::new(values.low.min(Wide::GREATEST), values.high.max(Wide::LEAST));
        let min = values.low.store(heap);
        let max = if values.is_point() { min } else { values.high.store(heap) };
        match min.is_small() && max.is_small() {
            true => Self::small(heap, min.as_small(), max.as_small(), expects_holes),
            false => Self::with_bits(heap, min, max, 0),
        }
    }

    #[inline(always)]
    pub(super) fn small(heap: &mut Heap, min: i64, max: i64, expects_holes: bool) -> Self {
        let words = if expects_holes && max - min < MAX_BIT_SET { (max - min) / WINDOW + 1 } else { 0 };
        Self::with_bits(heap, Word::small(min), Word::small(max), words as usize)
    }

    #[inline(always)]
    fn with_bits(heap: &mut Heap, min: Word, max: Word, words: usize) -> Self {
        let mut cells = [Word::NIL; Field::Bits as usize];
        let header = Word::header(Header::Record, 0, Field::Bits as usize - 1 + words);
        let holes = if words > 0 { min } else { Word::NIL };
        cells[..=Field::Mark as usize].copy_from_slice(&[header, min, max, holes, Word::small(0)]);
        let domain = Self(Word::structure(heap.top(), 0));
        heap.cells.push(cells);
        heap.cells.extend(std::iter::repeat_n(Word::small(-1), words));
        domain
    }

    #[inline(always)]
    pub(super) fn address(self, field: Field) -> usize {
        self.0.address() + field as usize
    }

    #[inline(always)]
    pub(super) fn get(self, heap: &Heap, field: Field) -> Word {
        heap.cells[self.address(field)]
    }

    #[inline(always)]
    pub(super) fn ends(self, heap: &Heap) -> [Word; 2] {
        heap.cells.read(self.address(Field::Min))
    }

    /// Whether both bounds are small integers. Only then may it be read or narrowed in `i64`.
    #[inline(always)]
    pub(super) fn is_small(self, heap: &Heap) -> bool {
        self.ends(heap).iter().all(|end| end.is_small())
    }

    #[inline(always)]
    pub(super) fn bounds(self, heap: &Heap) -> (i64, i64) {
        debug_assert!(self.is_small(heap));
        let [min, max] = self.ends(heap);
        (min.as_small(), max.as_small())
    }

    #[inline]
    pub(super) fn interval(self, heap: &Heap) -> Interval {
        let [min, max] = self.ends(heap);
        Interval::new(Wide::load(heap, min), Wide::load(heap, max))
    }

    /// Its value, if it has only one.
    #[inline(always)]
    pub(super) fn value(self, heap: &Heap) -> Option<Word> {
        let [min, max] = self.ends(heap);
        (min == max).then_some(min)
    }

    #[inline(always)]
    pub(super) fn is_fixed(self, heap: &Heap) -> bool {
        self.value(heap).is_some()
    }

    pub(super) fn has_bits(self, heap: &Heap) -> bool {
        self.get(heap, Field::Holes).is_small()
    }

    /// The address of the cell with the bit for `value`, and the bit's place in that integer.
    #[inline(always)]
    pub(super) fn bit(self, base: Word, value: i64) -> (usize, u32) {
        let offset = (value - base.as_small()) as u32;
        (self.address(Field::Bits) + (offset / WINDOW as u32) as usize, offset % WINDOW as u32)
    }

    /// `value` is an integer.
    #[inline(always)]
    pub(super) fn has(self, heap: &Heap, value: Word) -> bool {
        let [min, max, holes] = heap.cells.read(self.address(Field::Min));
        if !Word(min.0 & max.0 & value.0).is_small() || holes.is_structure() {
            return self.has_wide(heap, Wide::load(heap, value));
        }
        let value = value.as_small();
        (min.as_small()..=max.as_small()).contains(&value)
            && (holes == Word::NIL || {
                let (cell, place) = self.bit(holes, value);
                bits(heap, cell) >> place & 1 == 1
            })
    }

    #[inline(never)]
    pub(super) fn has_wide(self, heap: &Heap, value: Wide) -> bool {
        if !self.interval(heap).has(value) {
            false
        } else if self.has_bits(heap) {
            self.has(heap, Word::small(value.as_i64()))
        } else {
            self.gap_at(heap, value).is_none()
        }
    }

    /// For one without a bit set.
    fn gaps_in_tree(self, heap: &Heap) -> impl Iterator<Item = Interval> {
        gaps::inside(heap, self.get(heap, Field::Holes), self.interval(heap))
    }

    #[inline(never)]
    pub(super) fn gap_at(self, heap: &Heap, value: Wide) -> Option<Interval> {
        gaps::find(heap, self.get(heap, Field::Holes), value)
    }

    /// Its least value from `value` on, which is within its bounds.
    #[inline(always)]
    pub(super) fn first_from(self, heap: &Heap, mut value: i64) -> i64 {
        let holes = self.get(heap, Field::Holes);
        if !holes.is_small() {
            let gap = holes.is_structure().then(|| self.gap_at(heap, value.into())).flatten();
            return gap.map_or(value, |gap| gap.high.as_i64() + 1);
        }
        let (mut cell, mut place) = self.bit(holes, value);
        loop {
            match bits(heap, cell) >> place {
                0 => (value, cell, place) = (value + WINDOW - i64::from(place), cell + 1, 0),
                later => return value + i64::from(later.trailing_zeros()),
            }
        }
    }

    /// Its greatest value up to `value`, which is within its bounds.
    #[inline(always)]
    pub(super) fn last_to(self, heap: &Heap, mut value: i64) -> i64 {
        let holes = self.get(heap, Field::Holes);
        if !holes.is_small() {
            let gap = holes.is_structure().then(|| self.gap_at(heap, value.into())).flatten();
            return gap.map_or(value, |gap| gap.low.as_i64() - 1);
        }
        let (mut cell, mut place) = self.bit(holes, value);
        loop {
            match bits(heap, cell) << (63 - place) {
                0 => (value, cell, place) = (value - i64::from(place) - 1, cell - 1, WINDOW as u32 - 1),
                earlier => return value - i64::from(earlier.leading_zeros()),
            }
        }
    }

    /// A bit for each of the `WINDOW` values from `start` on that a small domain has.
    #[inline(always)]
    pub(super) fn window(self, heap: &Heap, start: i64) -> u64 {
        let ((min, max), holes) = (self.bounds(heap), self.get(heap, Field::Holes));
        let (first, last) = (min.max(start), max.min(start + WINDOW - 1));
        if first > last {
            return 0;
        }
        let mut present = u64::MAX;
        if holes.is_small() {
            let (cell, place) = self.bit(holes, first);
            present = bits(heap, cell) >> place;
            if i64::from(place) + last - first >= WINDOW {
                present |= bits(heap, cell + 1) << (WINDOW as u32 - place);
            }
        } else if holes.is_structure() {
            present = (first..=last).rfold(0, |bits, value| bits << 1 | u64::from(self.has_wide(heap, value.into())));
        }
        (present & u64::MAX >> (63 - (last - first))) << (first - start)
    }

    /// How many values it has, or `u128::MAX` if that is less.
    #[inline]
    pub(super) fn count(self, heap: &Heap) -> u128 {
        if !self.has_bits(heap) {
            return self.count_without_bits(heap);
        }
        let ((mut start, max), mut count) = (self.bounds(heap), 0);
        while start <= max {
            count += self.window(heap, start).count_ones();
            start += WINDOW;
        }
        count.into()
    }

    #[inline(never)]
    fn count_without_bits(self, heap: &Heap) -> u128 {
        self.gaps_in_tree(heap).fold(self.interval(heap).count(), |count, gap| count.saturating_sub(gap.count()))
    }

    /// What is missing between its bounds, ascending.
    pub(super) fn gaps(self, heap: &Heap) -> Vec<Interval> {
        if !self.has_bits(heap) {
            return self.gaps_in_tree(heap).collect();
        }
        let ((mut value, max), mut gaps) = (self.bounds(heap), Vec::new());
        while value < max {
            let next = self.first_from(heap, value + 1);
            gaps.extend((next > value + 1).then(|| Interval::new((value + 1).into(), (next - 1).into())));
            value = next;
        }
        gaps
    }

    /// The addresses of the cells that say which values it has, but for those deep in a tree.
    pub(super) fn value_cells(self, heap: &Heap) -> impl Iterator<Item = usize> {
        let end = self.0.address() + 1 + heap.key(self.0).arity();
        (self.address(Field::Min)..=self.address(Field::Holes)).chain(self.address(Field::Bits)..end)
    }

    /// The values of a small domain, ascending.
    pub(super) fn values(self, heap: &Heap) -> Vec<i64> {
        let (min, max) = self.bounds(heap);
        std::iter::successors(Some(min), |&value| (value < max).then(|| self.first_from(heap, value + 1))).collect()
    }
}

#[inline(always)]
pub(super) fn bits(heap: &Heap, cell: usize) -> u64 {
    heap.cells[cell].as_small() as u64 & u64::MAX >> (64 - WINDOW)
}
