//! The few relations that the library needs and clauses cannot express.

use super::arithmetic::Comparison;
use crate::heap::Word;
use crate::heap::compare::Order;
use crate::machine::Machine;
use crate::machine::code::{Code, Role};
use crate::machine::suspend::Need;

/// Succeeds if its argument is no variable, or is a lazy call. Only for choosing between
/// equivalent ways to answer.
pub(crate) static KNOWN: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let term = m.follow(m.args[0]);
    let is_known = is_known(m, [term]) == Some(true);
    m.proceed_if(is_known)
});

#[inline(always)]
pub(crate) fn is_known(_: &mut Machine, [term]: [Word; 1]) -> Option<bool> {
    Some(!term.is_var() || term.is_lazy())
}

/// Calls the lambda in its second argument once its first is ground.
///
/// The lambda is what waits, so that an error names the relation in which it is written.
pub(crate) static WHEN_GROUND: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [term, goal] = m.followed_registers();
    let code = m.unpack(goal);
    match code.site {
        Some(site) if !m.ready(Need::Ground, &[term]) => m.suspend(Need::Ground, &[term], code, site),
        _ => code,
    }
});

/// As `<` on two ground terms, but with NaN after every number.
pub(crate) static SORTS_BEFORE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [a, b] = m.registers();
    match m.holds_in(Order::Sorting, Comparison::Lt, a, b) {
        Ok(holds) => m.proceed_if(holds),
        Err(error) => m.throw(error),
    }
});

/// Whether one ground term comes before another in the order of a table, in which no two tie.
pub(crate) static RANKS_BEFORE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [a, b] = m.registers();
    let holds = m.rank_pair(a, b).is_lt();
    m.proceed_if(holds)
});
