//! Relations that look at terms as they are now. Each first evaluates the lazy calls that it would look at.

use crate::hashing::Set;
use crate::heap::difference::Difference;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::heap::{Word, flag};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::suspend::Need;
use crate::site::Site;

pub(crate) static IS_VAR: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let term = m.follow(m.args[0]);
    if term.is_lazy() { m.force(term, &IS_VAR) } else { m.proceed_if(term.is_var()) }
});

#[inline(always)]
pub(crate) fn is_var(_: &mut Machine, [term]: [Word; 1]) -> Option<bool> {
    (!term.is_lazy()).then(|| term.is_var())
}

pub(crate) static IDENTICAL: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [a, b] = m.registers();
    m.evaluate_both(a, b, &IDENTICAL).unwrap_or_else(|| {
        let are_identical = matches!(m.first_difference(a, b), Difference::None);
        m.proceed_if(are_identical)
    })
});

/// Takes two terms, and one that is to be -1, 0 or 1.
pub(crate) static COMPARE: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [a, b, sign] = m.registers();
    m.evaluate_both(a, b, &COMPARE).unwrap_or_else(|| {
        let order = m.rank_pair(a, b);
        let equal = m.unify(sign, Word::small(order as i64));
        m.proceed_if(equal)
    })
});

/// Takes a term, one whose variables are not to be copied, and the copy.
pub(crate) static COPY: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [term, keep, fresh] = m.registers();
    m.evaluate_both(term, keep, &COPY).unwrap_or_else(|| {
        let equal = m.copy_except(term, keep).is_some_and(|copy| m.unify(fresh, copy));
        m.proceed_if(equal)
    })
});

/// Takes a term and a goal.
pub(crate) static WHEN_BOUND: Code = Code::builtin(Role::Jump, 2, |m, _| {
    static SITE: Site = Site::new("when_bound", file!(), line!(), "", &["term"], &[]);
    static GOAL_SITE: Site = Site::new("when_bound", file!(), line!(), "", &["goal"], &[]);
    let [term, goal] = m.followed_registers();
    if term.is_var() {
        m.suspend(Need::Bound, &[term], &WHEN_BOUND, &SITE)
    } else {
        m.apply(goal, &[], Vec::new, &GOAL_SITE)
    }
});

impl Machine {
    fn evaluate_both(&mut self, a: Word, b: Word, again: Next) -> Option<Next> {
        self.evaluate_fully(a, again).or_else(|| self.evaluate_fully(b, again))
    }

    /// `None` if a limit was met, or if the constraints cannot hold of the copy.
    fn copy_except(&mut self, term: Word, keep: Word) -> Option<Word> {
        let variables = self.variables(term);
        let kept = if variables.is_empty() { Vec::new() } else { self.variables(keep) };
        let addresses: Set = kept.iter().map(|var| var.address()).collect();
        if variables.iter().all(|var| addresses.contains(&var.address())) {
            return Some(term);
        }
        let constraints = self.constraints_to_copy(term, keep, &addresses);
        let (whole, mut numbering, mut flat) = (self.list(&constraints, term), Numbering::default(), Flat::default());
        self.export(whole, &mut numbering, &mut flat).then_some(())?;

        let shared = numbering.variables.into_iter().enumerate().filter(|(_, var)| addresses.contains(&var.address()));
        let mut renaming: Renaming =
            shared.map(|(number, var)| (Flat::variable(number, false), self.embed(var))).collect();
        let mut copy = self.import(&flat, &mut renaming);
        for _ in 0..constraints.len() / 2 {
            let [left, rest] = self.parts(copy);
            let [right, rest] = self.parts(rest);
            self.post_pending(left, right).then_some(())?;
            copy = rest;
        }
        Some(copy)
    }

    /// Both sides of each constraint that is on more than the `kept` variables.
    fn constraints_to_copy(&mut self, term: Word, keep: Word, kept: &Set) -> Vec<Word> {
        let both = self.record(&[term, keep]);
        let mut constraints = self.pending_on(both, 0);
        constraints.retain(|&(left, right)| {
            let variables = [self.variables(left), self.variables(right)].concat();
            variables.iter().any(|var| !var.has(flag::UNIVERSAL) && !kept.contains(&var.address()))
        });
        constraints.into_iter().flat_map(<[Word; 2]>::from).collect()
    }
}
