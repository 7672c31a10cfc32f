//! Arithmetic, comparisons and `!=` whose operands are integers or have domains.
//!
//! An expression comes one operator at a time. A linear part that nothing else can see gets a *definition*, which
//! the operator or the goal around it takes over. So the whole is one propagator.

use super::domain::{Domain, Field};
use super::kinds::image;
use super::propagator::{Kind, Propagator};
use super::sum::{Operand, Sum};
use super::wide::{Interval, Wide};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::builtin::arithmetic::{CALCULATE, Comparison, Numeric, Operator};
use crate::machine::code::Code;
use crate::machine::suspend::Need;
use crate::site::{Site, SiteKind};

/// Takes the arguments of `CALCULATE`, and has that wait for them unless narrowing has ruled an overflow out.
static CHECK: Code = Code::immediate(6, |m, _| {
    let [operator, numeric, a, b, result, site] = m.followed_registers();
    let fits = Operand::of(m, result).is_some_and(|result| values_of(Numeric::of(numeric)).covers(result.interval(m)));
    if fits && Operator::of(operator) != Operator::Rem {
        return m.proceed();
    }
    m.suspend(Need::Bound, &[a, b], &CALCULATE, Site::of(site))
});

fn values_of(numeric: Numeric) -> Interval {
    Interval::new(numeric.least().into(), numeric.greatest().into())
}

/// An operation as operands with factors, if it is linear.
#[inline(always)]
fn linear_parts(operator: Operator, a: Operand, b: Operand) -> Option<[(i64, Operand); 2]> {
    const NOTHING: (i64, Operand) = (0, Operand::Integer(Word::small(0)));
    match operator {
        Operator::Add => Some([(1, a), (1, b)]),
        Operator::Sub => Some([(1, a), (-1, b)]),
        Operator::Neg => Some([(-1, a), NOTHING]),
        Operator::Mul => a.small().map(|factor| [(factor, b), NOTHING]).or_else(|| Some([(b.small()?, a), NOTHING])),
        Operator::Div | Operator::Rem => None,
    }
}

impl Machine {
    /// Two followed terms, if one has a domain and the other has one or is an integer.
    #[inline(always)]
    fn operands(&self, a: Word, b: Word) -> Option<(Operand, Operand)> {
        (a.is_var() || b.is_var()).then_some(())?;
        Operand::of(self, a).zip(Operand::of(self, b))
    }

    /// The sum of `parts`, in place of their definitions.
    #[inline(always)]
    pub(super) fn take_sum(&mut self, parts: &[(i64, Operand)]) -> Option<Sum> {
        let sum = Sum::of(&mut self.heap, parts, true)?;
        self.retire_definitions(parts);
        Some(sum)
    }

    #[inline(always)]
    fn retire_definitions(&mut self, parts: &[(i64, Operand)]) {
        for (_, operand) in parts {
            if let Some(definition) = operand.definition(self) {
                definition.retire(&mut self.heap);
            }
        }
    }

    /// A term for the value of a new `sum` with that `range`. With `is_hidden`, only the expression around it will see that.
    #[inline(always)]
    pub(super) fn value_of_sum(&mut self, sum: Sum, range: (i64, i64), is_hidden: bool) -> Word {
        if range.0 == range.1 {
            return Word::small(range.0);
        }
        let result = sum.subtract_result(&mut self.heap, range, !is_hidden);
        let propagator =
            if is_hidden { sum.propagator(&mut self.heap, Kind::Equal) } else { sum.equation(&mut self.heap) };
        if is_hidden {
            self.cells[result.address(Field::Definition)] = propagator.0;
        }
        self.post(propagator);
        self.new_variable(result)
    }

    /// The result of an operation on two followed terms. `None` if it has to wait for their values.
    #[inline(never)]
    pub(in crate::machine) fn narrow_operation(
        &mut self,
        operator: Operator,
        numeric: Numeric,
        [left, right]: [Word; 2],
        site: &'static Site,
    ) -> Option<Word> {
        let (a, b) = self.operands(left, right)?;
        if let Some(parts) = &linear_parts(operator, a, b)
            && let Some(sum) = Sum::of(&mut self.heap, parts, true)
            && let range = sum.range(self)
            && numeric.holds(range.0.into())
            && numeric.holds(range.1.into())
        {
            self.retire_definitions(parts);
            return Some(self.value_of_sum(sum, range, site.kind == SiteKind::Operand));
        }
        self.narrow_and_check(operator, numeric, [left, right], site)
    }

    /// For an operation that is not linear, or may overflow.
    #[inline(never)]
    fn narrow_and_check(
        &mut self,
        operator: Operator,
        numeric: Numeric,
        [left, right]: [Word; 2],
        site: &'static Site,
    ) -> Option<Word> {
        let ((a, b), allowed) = (self.operands(left, right)?, values_of(numeric));
        let divides = matches!(operator, Operator::Div | Operator::Rem);
        if allowed.is_empty() || divides && b.small() == Some(0) {
            return None;
        }
        let result = match linear_parts(operator, a, b).and_then(|parts| Sum::of(&mut self.heap, &parts, false)) {
            Some(sum) => self.value_of_sum(sum, sum.range(self), false),
            None => self.value_of_operation(operator, a, b),
        };
        // As in Rust, a remainder overflows if the quotient does.
        let checked = if divides { Operator::Div } else { operator };
        if !allowed.covers(image(checked, a.interval(self), b.interval(self), a == b)) {
            let call = self.raw(CHECK.closure(6), &[operator.word(), numeric.word(), left, right, result, site.word()]);
            self.defer(Need::Bound, &[], call, site);
        }
        Some(result)
    }

    fn value_of_operation(&mut self, operator: Operator, a: Operand, b: Operand) -> Word {
        let values = image(operator, a.interval(self), b.interval(self), a == b);
        let result = Domain::new(&mut self.heap, values, true);
        let [a, b] = [a, b].map(|operand| operand.domain(&mut self.heap));
        let propagator = Propagator::new(&mut self.heap, Kind::Operation, [operator.word(), a.0, b.0, result.0]);
        self.post(propagator);
        result.value(self).unwrap_or_else(|| self.new_variable(result))
    }

    /// Posts a comparison of two followed terms. False if it has to wait for their values.
    #[inline(never)]
    pub(in crate::machine) fn narrow_comparison(&mut self, comparison: Comparison, a: Word, b: Word) -> bool {
        let Some((a, b)) = self.operands(a, b) else { return false };
        let (less, greater) = if matches!(comparison, Comparison::Lt | Comparison::Le) { (a, b) } else { (b, a) };
        let margin = Word::index(usize::from(matches!(comparison, Comparison::Lt | Comparison::Gt)));
        let propagator = match self.take_sum(&[(1, less), (-1, greater), (1, Operand::Integer(margin))]) {
            Some(sum) => sum.propagator(&mut self.heap, Kind::AtMost),
            None => {
                let [less, greater] = [less, greater].map(|operand| operand.domain(&mut self.heap));
                Propagator::new(&mut self.heap, Kind::Less, [less.0, greater.0, margin])
            }
        };
        self.post(propagator);
        true
    }

    /// Posts `a != b` for two different followed terms. False if it is no constraint on domains.
    #[inline(never)]
    pub(in crate::machine::constraint) fn narrow_difference(&mut self, a: Word, b: Word) -> bool {
        let Some((a, b)) = self.operands(a, b) else { return false };
        let propagator = match self.take_sum(&[(1, a), (-1, b)]) {
            Some(sum) => sum.propagator(&mut self.heap, Kind::Unequal),
            None => {
                let sides = [a, b].map(|operand| operand.domain(&mut self.heap).0);
                Propagator::new(&mut self.heap, Kind::Distinct, sides)
            }
        };
        self.post(propagator);
        true
    }

    /// Whether `variable` has a domain that lacks `term`. Both are followed.
    pub(in crate::machine::constraint) fn domain_lacks(&self, variable: Word, term: Word) -> bool {
        let Some(domain) = self.domain_of(variable).map(Domain) else { return false };
        !term.is_var() && self.as_integer(term).is_none_or(|value| !domain.has_wide(self, Wide::from(value)))
    }
}
