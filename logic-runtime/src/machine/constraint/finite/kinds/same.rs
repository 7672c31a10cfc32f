//! Two domains whose values differ by a constant. Holes carry over, as well as bounds.

use crate::machine::constraint::finite::domain::{Domain, WINDOW};
use crate::machine::constraint::finite::solver::{Narrowed, Solver};
use crate::machine::constraint::finite::wide::Interval;

impl Solver<'_> {
    /// `a` is `b + offset`. Unless that is 0, both are small.
    #[inline(never)]
    pub(super) fn keep_same(&mut self, a: Domain, b: Domain, offset: i64) -> Narrowed {
        if !a.has_bits(self) || !b.has_bits(self) {
            self.copy_gaps(a, b, offset)?;
            return self.copy_gaps(b, a, -offset);
        }
        let (min, max) = b.bounds(self);
        self.raise_min(a, min + offset)?;
        self.lower_max(a, max + offset)?;
        let (mut start, max) = a.bounds(self);
        self.raise_min(b, start - offset)?;
        self.lower_max(b, max - offset)?;
        while start <= max {
            let (in_a, in_b) = (a.window(self, start), b.window(self, start - offset));
            self.remove_window(a, start, in_a & !in_b)?;
            self.remove_window(b, start - offset, in_b & !in_a)?;
            start += WINDOW;
        }
        Ok(())
    }

    fn copy_gaps(&mut self, to: Domain, from: Domain, offset: i64) -> Narrowed {
        let offset = Interval::point(offset.into());
        self.restrict(to, from.interval(self) + offset)?;
        from.gaps(self).into_iter().try_for_each(|gap| self.exclude(to, gap + offset))
    }
}
