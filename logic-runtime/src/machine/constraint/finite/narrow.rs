//! Taking values out of a domain, and waking what that concerns.

use super::domain::{Domain, Field, WINDOW, bits};
use super::gaps;
use super::solver::{Empty, Narrowed, Solver};
use super::wide::{Interval, Wide};
use crate::heap::Word;

/// As many operands take about as long.
const WORK_FOR_A_GAP: usize = 16;

/// For small domains.
impl Solver<'_> {
    /// Leaves the values from `least` on.
    #[inline(always)]
    pub(super) fn raise_min(&mut self, domain: Domain, least: i64) -> Narrowed {
        let (min, max) = domain.bounds(self);
        if least > max {
            return Err(Empty);
        }
        if least > min {
            self.move_bound(domain, Field::Min, Word::small(domain.first_from(self, least)));
        }
        Ok(())
    }

    /// Leaves the values up to `greatest`.
    #[inline(always)]
    pub(super) fn lower_max(&mut self, domain: Domain, greatest: i64) -> Narrowed {
        let (min, max) = domain.bounds(self);
        if greatest < min {
            return Err(Empty);
        }
        if greatest < max {
            self.move_bound(domain, Field::Max, Word::small(domain.last_to(self, greatest)));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn remove_small(&mut self, domain: Domain, value: i64) -> Narrowed {
        let (min, max) = domain.bounds(self);
        if value < min || value > max { Ok(()) } else { self.remove_inside(domain, value, min, max) }
    }

    #[inline]
    fn remove_inside(&mut self, domain: Domain, value: i64, min: i64, max: i64) -> Narrowed {
        if value == min {
            return self.raise_min(domain, value + 1);
        }
        if value == max {
            return self.lower_max(domain, value - 1);
        }
        let base = domain.get(self, Field::Holes);
        if !base.is_small() {
            return self.exclude(domain, Interval::point(value.into()));
        }
        let (cell, place) = domain.bit(base, value);
        let present = bits(self, cell);
        if present >> place & 1 == 1 {
            self.heap.set(cell, Word::small((present ^ 1 << place) as i64));
            self.wake(domain, Field::OnAny);
        }
        Ok(())
    }

    /// Removes `start + i` for each bit `i` of `values`.
    #[inline]
    pub(super) fn remove_window(&mut self, domain: Domain, start: i64, mut values: u64) -> Narrowed {
        debug_assert!(values >> WINDOW == 0);
        while values != 0 {
            self.remove_small(domain, start + i64::from(values.trailing_zeros()))?;
            values &= values - 1;
        }
        Ok(())
    }
}

/// For any domain.
impl Solver<'_> {
    /// `value` is one of its values.
    #[inline(always)]
    fn move_bound(&mut self, domain: Domain, bound: Field, value: Word) {
        // Bounds can creep a billion times in one run, so they are trailed only once.
        if domain.get(self, Field::Mark) != self.run() {
            self.heap.cells[domain.address(Field::Mark)] = self.run();
            let [min, max] = domain.ends(self);
            self.heap.note_change((domain.address(Field::Min), min));
            self.heap.note_change((domain.address(Field::Max), max));
        }
        self.heap.cells[domain.address(bound)] = value;
        if domain.is_fixed(self) {
            self.note_fixed(domain);
        }
        self.wake(domain, if matches!(bound, Field::Min) { Field::OnMin } else { Field::OnMax });
        self.wake(domain, Field::OnAny);
    }

    /// `value` is an integer.
    #[inline(always)]
    pub(super) fn remove(&mut self, domain: Domain, value: Word) -> Narrowed {
        if value.is_small() && domain.is_small(self) {
            self.remove_small(domain, value.as_small())
        } else {
            self.exclude(domain, Interval::point(Wide::load(self, value)))
        }
    }

    /// `value` is an integer.
    pub(super) fn assign(&mut self, domain: Domain, value: Word) -> Narrowed {
        if value.is_small() && domain.is_small(self) {
            self.raise_min(domain, value.as_small())?;
            self.lower_max(domain, value.as_small())
        } else {
            self.restrict(domain, Interval::point(Wide::load(self, value)))
        }
    }

    /// Leaves the values that are `allowed`.
    pub(super) fn restrict(&mut self, domain: Domain, allowed: Interval) -> Narrowed {
        let now = domain.interval(self);
        let mut new = now.meet(allowed);
        if new.is_empty() {
            return Err(Empty);
        }
        if domain.is_small(self) {
            self.raise_min(domain, new.low.as_i64())?;
            return self.lower_max(domain, new.high.as_i64());
        }
        new.low = domain.gap_at(self, new.low).map_or(new.low, |gap| gap.high + Wide::ONE);
        new.high = domain.gap_at(self, new.high).map_or(new.high, |gap| gap.low - Wide::ONE);
        if new.is_empty() {
            return Err(Empty);
        }
        // What no term can hold is an overflow, and is left for the checked operation to find.
        let low = if new.low < Wide::LEAST { Wide::Below } else { new.low.min(Wide::GREATEST) };
        let high = new.high.max(Wide::LEAST);
        if low != now.low {
            let min = if low == now.high { domain.get(self, Field::Max) } else { low.store(self.heap) };
            self.move_bound(domain, Field::Min, min);
        }
        if high != now.high {
            let max = if high == low { domain.get(self, Field::Min) } else { high.store(self.heap) };
            self.move_bound(domain, Field::Max, max);
        }
        Ok(())
    }

    /// Removes the values of `gap`, whose ends are finite.
    #[inline(never)]
    pub(super) fn exclude(&mut self, domain: Domain, gap: Interval) -> Narrowed {
        let now = domain.interval(self);
        if !now.overlaps(gap) {
            Ok(())
        } else if gap.low <= now.low {
            self.restrict(domain, Interval::new(gap.high + Wide::ONE, Wide::Above))
        } else if gap.high >= now.high {
            self.restrict(domain, Interval::new(Wide::Below, gap.low - Wide::ONE))
        } else if domain.has_bits(self) {
            (gap.low.as_i64()..=gap.high.as_i64()).try_for_each(|value| self.remove_small(domain, value))
        } else {
            self.count_work(WORK_FOR_A_GAP);
            if gaps::insert(self.heap, domain.address(Field::Holes), gap) {
                self.wake(domain, Field::OnAny);
            }
            Ok(())
        }
    }
}
