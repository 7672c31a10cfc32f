//! One operator, on bounds of any size: products, quotients and remainders, and sums that are too large to be linear.

use super::Propagator;
use crate::machine::builtin::arithmetic::Operator;
use crate::machine::constraint::finite::domain::Domain;
use crate::machine::constraint::finite::solver::{Empty, Narrowed, Solver};
use crate::machine::constraint::finite::wide::{Interval, Wide};

/// When only one operand is open and has at most so many values, each is tried.
const FEW_VALUES: u128 = 256;

const ZERO: Interval = Interval::new(Wide::ZERO, Wide::ZERO);

/// Bounds on the results. They are exact for two points. With `is_same`, the operands are one variable.
pub(in crate::machine::constraint::finite) fn image(
    operator: Operator,
    a: Interval,
    b: Interval,
    is_same: bool,
) -> Interval {
    match operator {
        Operator::Add => a + b,
        Operator::Sub => a - b,
        Operator::Neg => -a,
        Operator::Mul if is_same => Interval::new(a.abs().low * a.abs().low, a.abs().high * a.abs().high),
        Operator::Mul => a.corners(b, |a, b| Interval::point(a * b)),
        Operator::Div => Interval::hull(b.signed_parts().map(|b| a.corners(b, |a, b| Interval::point(a / b)))),
        Operator::Rem if a.is_point() && b.is_point() => Interval::point(a.low % b.low),
        Operator::Rem => Interval::hull([a, ZERO]).meet(Interval::around_zero(b.abs().high - Wide::ONE)),
    }
}

/// Bounds on the `a` for which `a / b` is in `quotient`.
fn dividends(quotient: Interval, b: Interval) -> Interval {
    let greatest = |quotient: Wide, b: Interval| match quotient.is_negative() {
        true => quotient * b.low,
        false => (quotient + Wide::ONE) * b.high - Wide::ONE,
    };
    Interval::hull(b.signed_parts().map(|part| {
        let quotient = if part.high.is_negative() { -quotient } else { quotient };
        Interval::new(-greatest(-quotient.low, part.abs()), greatest(quotient.high, part.abs()))
    }))
}

/// `value` modulo a positive `modulus`, from zero up.
fn residue(value: Wide, modulus: Wide) -> Wide {
    let remainder = value % modulus;
    if remainder.is_negative() { remainder + modulus } else { remainder }
}

impl Solver<'_> {
    #[inline(never)]
    pub(super) fn operate(&mut self, propagator: Propagator) -> Narrowed {
        let [operator, a, b, result] = propagator.first(self);
        let (operator, [a, b, result]) = (Operator::of(operator), [a, b, result].map(Domain));
        self.count_work(8);
        if matches!(operator, Operator::Div | Operator::Rem) {
            self.exclude(b, ZERO)?;
        }
        let results = image(operator, a.interval(self), b.interval(self), a == b);
        self.restrict(result, results)?;
        if result.is_fixed(self) && (results.is_point() || self.try_each_value(operator, a, b, result)?) {
            propagator.retire(self.heap);
            return Ok(());
        }
        let results = result.interval(self);
        match operator {
            Operator::Neg => self.restrict(a, -results),
            Operator::Add => {
                self.restrict(a, results - b.interval(self))?;
                self.restrict(b, results - a.interval(self))
            }
            Operator::Sub => {
                self.restrict(a, results + b.interval(self))?;
                self.restrict(b, a.interval(self) - results)
            }
            Operator::Mul if a == b => self.narrow_root(a, results),
            Operator::Mul => {
                self.narrow_factor(a, b, result)?;
                self.narrow_factor(b, a, result)
            }
            Operator::Div => self.narrow_division(a, b, results),
            Operator::Rem => self.narrow_remainder(a, b, results),
        }
    }

    /// For a fixed result. False if there are too many values to try.
    fn try_each_value(&mut self, operator: Operator, a: Domain, b: Domain, result: Domain) -> Result<bool, Empty> {
        let open = if a.is_fixed(self) { b } else { a };
        let is_alone = a == b || a.is_fixed(self) || b.is_fixed(self);
        if !is_alone || !open.is_small(self) || open.count(self) > FEW_VALUES {
            return Ok(false);
        }
        for value in open.values(self) {
            let at =
                |domain: Domain| if domain == open { Interval::point(value.into()) } else { domain.interval(self) };
            if image(operator, at(a), at(b), false) != result.interval(self) {
                self.remove_small(open, value)?;
            }
            self.count_work(4);
        }
        Ok(true)
    }

    /// Leaves the values whose magnitudes are in `magnitudes`.
    fn restrict_magnitude(&mut self, domain: Domain, magnitudes: Interval) -> Narrowed {
        let now = domain.interval(self);
        let sides = [now.meet(-magnitudes), now.meet(magnitudes)];
        self.restrict(domain, Interval::hull(sides.into_iter().filter(|side| !side.is_empty())))
    }

    fn narrow_root(&mut self, root: Domain, squares: Interval) -> Narrowed {
        let least = if squares.low > Wide::ZERO { (squares.low - Wide::ONE).root() + Wide::ONE } else { Wide::ZERO };
        self.restrict_magnitude(root, Interval::new(least, squares.high.root()))
    }

    fn narrow_factor(&mut self, factor: Domain, other: Domain, product: Domain) -> Narrowed {
        if !product.has_wide(self, Wide::ZERO) {
            self.exclude(factor, ZERO)?;
        } else if other.has_wide(self, Wide::ZERO) {
            return Ok(());
        }
        let whole_quotients = |product: Wide, other: Wide| {
            let [down, up] = product.quotients(other);
            Interval::new(up, down)
        };
        let (products, others) = (product.interval(self), other.interval(self));
        self.restrict(factor, Interval::hull(others.signed_parts().map(|part| products.corners(part, whole_quotients))))
    }

    fn narrow_division(&mut self, a: Domain, b: Domain, quotients: Interval) -> Narrowed {
        self.restrict(a, dividends(quotients, b.interval(self)))?;
        let (dividends, quotients) = (a.interval(self).abs(), quotients.abs());
        let greatest = if quotients.low == Wide::ZERO { Wide::Above } else { dividends.high / quotients.low };
        let least = dividends.low / (quotients.high + Wide::ONE) + Wide::ONE;
        self.restrict_magnitude(b, Interval::new(least, greatest))
    }

    fn narrow_remainder(&mut self, a: Domain, b: Domain, remainders: Interval) -> Narrowed {
        if remainders.low > Wide::ZERO {
            self.restrict(a, Interval { low: remainders.low, ..Interval::ALL })?;
        } else if remainders.high < Wide::ZERO {
            self.restrict(a, Interval { high: remainders.high, ..Interval::ALL })?;
        }
        self.restrict_magnitude(b, Interval::new(remainders.abs().low + Wide::ONE, Wide::Above))?;
        let (Interval { low, high }, modulus) = (a.interval(self), b.interval(self).abs().low);
        if !b.is_fixed(self) || !remainders.is_point() || low.magnitude().and(high.magnitude()).is_none() {
            return Ok(());
        }
        // The dividend and the remainder differ by a multiple of the divisor.
        let distance = |from: Wide, to: Wide| residue(residue(to, modulus) - residue(from, modulus), modulus);
        self.restrict(a, Interval::new(low + distance(low, remainders.low), high - distance(remainders.low, high)))
    }
}
