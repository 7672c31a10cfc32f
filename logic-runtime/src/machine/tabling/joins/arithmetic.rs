//! Which arithmetic joins may do.
//!
//! They choose their own order, and make more general calls than the clauses would. That is safe while
//! there are only so many values, so a result may only be tested, or be a candidate for the optimum.
//!
//! They also read optima that are later superseded. That is safe if a better one never gives a worse result.

use super::component::ROOT;
use super::rule::{Calculation, Rule, Test, has, set_of};
use crate::machine::builtin::arithmetic::{Comparison, Operator};
use crate::machine::tabling::Policy;

/// Whether a rule gives its head a calculated value. `None` if joins cannot run it.
pub(super) fn makes_new_values(rule: &Rule, policy: Policy, is_root: bool) -> Option<bool> {
    let calculated = set_of(calculations(rule).map(|calculation| calculation.result));
    let optima = optima(rule, policy)?;
    let value = policy.column().filter(|_| is_root);
    let is_key = |&column: &usize| Some(column) != value;
    let keys = set_of((0..rule.head.len()).filter(is_key).map(|column| rule.head[column]));
    let is_looked_up = rule.calls().any(|atom| atom.slots() & calculated != 0);
    let fits = !is_looked_up && keys & (calculated | optima) == 0 && (is_root || optima == 0);
    fits.then(|| value.is_some_and(|column| has(calculated, rule.head[column])))
}

fn calculations(rule: &Rule) -> impl Iterator<Item = &Calculation> {
    rule.tests().filter_map(|test| if let Test::Calculate(calculation) = test { Some(calculation) } else { None })
}

/// The slots that improve with the optima that a rule reads. `None` if it uses those in any other way.
fn optima(rule: &Rule, policy: Policy) -> Option<u64> {
    let Some(column) = policy.column() else { return Some(0) };
    let mut optima = set_of(rule.calls().filter(|atom| atom.relation == ROOT).map(|atom| atom.args[column]));
    while let Some(next) = calculations(rule).find(|it| set_of(it.operands) & optima != 0 && !has(optima, it.result)) {
        optima |= 1 << next.result;
    }
    // A slot with two sources is a test for equality.
    let sources = rule.calls().flat_map(|atom| atom.args.iter().copied());
    let sources = sources.chain(calculations(rule).map(|it| it.result)).chain(0..rule.constants.width());
    let has_one_source_each = sources.filter(|&slot| has(optima, slot)).count() == optima.count_ones() as usize;
    let keeps_order = |test: &Test| test.inputs() & optima == 0 || is_monotone(test, optima, policy);
    (has_one_source_each && rule.tests().all(keeps_order)).then_some(optima)
}

fn is_monotone(test: &Test, optima: u64, policy: Policy) -> bool {
    match *test {
        Test::Calculate(Calculation { operator: Operator::Add, .. }) => true,
        Test::Calculate(Calculation { operator: Operator::Sub, operands: [_, right], .. }) => !has(optima, right),
        Test::Compare(comparison, [left, right]) => {
            let is_less = matches!(comparison, Comparison::Lt | Comparison::Le);
            let bound = if is_less == matches!(policy, Policy::Min(_)) { right } else { left };
            !has(optima, bound)
        }
        _ => false,
    }
}
