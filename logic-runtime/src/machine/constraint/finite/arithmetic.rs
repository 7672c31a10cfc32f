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
use crate::site::Site;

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
    fn operands(&self, a: Word, b: Word) -> Option<(Operand, Operand)> {
        (a.is_var() || b.is_var()).then_some(())?;
        Operand::of(self, a).zip(Operand::of(self, b))
    }

    /// The sum of `parts`, in place of their definitions.
    pub(super) fn take_sum(&mut self, parts: &[(i64, Operand)]) -> Option<Sum> {
        let sum = Sum::of(self, parts, true)?;
        self.retire_definitions(parts);
        Some(sum)
    }

    fn retire_definitions(&mut self, parts: &[(i64, Operand)]) {
        for (_, operand) in parts {
            if let Some(definition) = operand.definition(self) {
                definition.retire(&mut self.heap);
            }
        }
    }

    /// A propagator that makes `sum` zero.
    pub(super) fn equation(&mut self, sum: &Sum) -> Propagator {
        match sum.terms[..] {
            [(factor @ (1 | -1), a), (other, b)] if other == -factor => {
                Propagator::new(&mut self.heap, Kind::Offset, [a.0, b.0, Word::small(other * sum.constant)])
            }
            _ => sum.propagator(&mut self.heap, Kind::Equal),
        }
    }

    /// A term for the value of `sum`. With `is_hidden`, only the expression around it will see that.
    pub(super) fn value_of_sum(&mut self, mut sum: Sum, is_hidden: bool) -> Word {
        if sum.terms.is_empty() {
            return Word::small(sum.constant);
        }
        let values = sum.interval(self);
        let result = Domain::new(&mut self.heap, values, !is_hidden);
        sum.terms.push((-1, result));
        let propagator = if is_hidden { sum.propagator(&mut self.heap, Kind::Equal) } else { self.equation(&sum) };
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
        let ((a, b), allowed) = (self.operands(left, right)?, values_of(numeric));
        let divides = matches!(operator, Operator::Div | Operator::Rem);
        if allowed.is_empty() || divides && b.small() == Some(0) {
            return None;
        }
        let parts = linear_parts(operator, a, b);
        if let Some(parts) = &parts
            && let Some(sum) = Sum::of(self, parts, true).filter(|sum| allowed.covers(sum.interval(self)))
        {
            self.retire_definitions(parts);
            return Some(self.value_of_sum(sum, site.is_operand));
        }
        let result = match parts.and_then(|parts| Sum::of(self, &parts, false)) {
            Some(sum) => self.value_of_sum(sum, false),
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
