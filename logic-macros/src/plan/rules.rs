//! The rules of a procedure: when each leaves a choice point, and what its frames keep.

use std::collections::BTreeSet;

use super::flat::{self, Op};
use super::index::Lookup;
use super::matching::{Matcher, Step};
use super::pattern::{Pattern, ProcId};
use super::select::{self, Guard, Test};
use super::stretch::{Stretch, live, stretches};
use crate::syntax::VarId;

pub struct Rules {
    /// The arguments that are followed before any rule is chosen, and those whose keys are taken.
    pub followed: BTreeSet<usize>,
    pub keyed: BTreeSet<usize>,
    /// An earlier part of the relation may ask whether any of these could apply.
    pub answers_probes: bool,
    pub lookups: Vec<Lookup>,
    pub rules: Vec<Rule>,
    /// What each was planned from.
    pub(super) source: Vec<flat::Rule>,
}

pub struct Rule {
    pub parameters: Vec<VarId>,
    /// For a user's clause, as opposed to a helper's.
    pub line: Option<u32>,
    /// What earlier rules ask, to see whether they need a choice point.
    pub guard: Vec<Test>,
    /// How many of those tests are of its head. `why_not!` enters a rule that passes just these, to see which goal fails.
    pub head_tests: usize,
    /// So many ask that it is worked out once.
    pub is_guard_shared: bool,
    /// One of those tests that the rule does not make for itself.
    pub skipped_test: Option<usize>,
    /// The arguments that this rule and all after it need. Lazy ones are evaluated before one is chosen.
    pub forced: Vec<usize>,
    pub opening: Opening,
    /// At least one.
    pub stretches: Vec<Stretch>,
}

/// How a rule provides for those after it.
pub enum Opening {
    /// There are none.
    Last,
    /// With a choice point, if one of them could apply.
    Choice,
    /// The same, once these steps have succeeded.
    Attempt(Vec<Step>),
    /// With a region, which ends at its commit.
    Barrier,
    /// Its cut follows only these steps, so it needs no choice point unless they wake goals. Then it
    /// gets one after all, and comes back to commit when those have run.
    ShallowCut(Vec<Step>),
}

impl Rules {
    /// How many registers it needs beyond its arguments.
    pub(super) fn spare_registers(&self) -> usize {
        let shallow = self.rules.iter().filter(|rule| matches!(rule.opening, Opening::ShallowCut(_)));
        shallow.map(|rule| rule.stretches[0].live.len()).max().unwrap_or(0)
    }
}

pub(super) fn plan(id: ProcId, source: Vec<flat::Rule>, answers_probes: bool) -> Rules {
    let rules = &source[..];
    let (guards, followed) = if rules.len() > 1 || answers_probes {
        select::guards(rules)
    } else {
        (vec![Guard::default()], BTreeSet::new())
    };
    let mut already_forced = BTreeSet::new();
    let rule = |(index, rule): (usize, &flat::Rule)| {
        let (earlier, guard, is_last) = (&rules[..index], &guards[index], index + 1 == rules.len());
        let is_needed = |arg: &usize| guards[index..].iter().all(|guard| guard.shapes.contains_key(arg));
        let forced = (0..rule.parameters.len()).filter(|arg| !is_last && is_needed(arg) && already_forced.insert(*arg));

        let mut matcher = Matcher::new(rule.parameters.iter().copied());
        matcher.operands = followed.iter().map(|&arg| rule.parameters[arg]).collect();
        // An abandoned attempt may have changed a variable's flags.
        if earlier.iter().all(|earlier| earlier.shallow_cut().is_none() && tentative(earlier) == 0) {
            matcher.followed.clone_from(&matcher.operands);
        }
        let (opening, ops) = open(rule, is_last, &mut matcher);
        Rule {
            parameters: rule.parameters.clone(),
            line: rule.line,
            guard: guard.tests.clone(),
            head_tests: guard.head_tests,
            is_guard_shared: earlier.iter().filter(|rule| !rule.barrier).count() > 2,
            skipped_test: guard.unlikely.filter(|_| index == 0),
            forced: forced.collect(),
            opening,
            stretches: stretches(id, &rule.given(), matcher, ops),
        }
    };
    let planned: Vec<Rule> = rules.iter().enumerate().map(rule).collect();
    Rules { followed, keyed: select::keyed(&guards), answers_probes, lookups: Vec::new(), rules: planned, source }
}

/// The opening of a rule, and the operations after it.
fn open<'r>(rule: &'r flat::Rule, is_last: bool, matcher: &mut Matcher) -> (Opening, &'r [Op]) {
    if let Some(cut) = rule.shallow_cut() {
        let (steps, body) = (before_cut(matcher, &rule.ops[..cut]), &rule.ops[cut + 1..]);
        *matcher = Matcher::new(live(&matcher.set, body));
        return (Opening::ShallowCut(steps), body);
    }
    let (head, body) = rule.ops.split_at(tentative(rule));
    match (rule.barrier, is_last, head) {
        (true, ..) => (Opening::Barrier, &rule.ops),
        (_, true, _) => (Opening::Last, &rule.ops),
        (.., []) => (Opening::Choice, &rule.ops),
        _ => {
            head.iter().for_each(|op| matcher.op(op));
            (Opening::Attempt(std::mem::take(&mut matcher.steps)), body)
        }
    }
}

/// How many of a rule's first operations to try before its choice point is pushed: up to the last
/// unification that its guard cannot foresee, because it repeats a variable or goes deep.
fn tentative(rule: &flat::Rule) -> usize {
    let (mut set, mut count): (BTreeSet<VarId>, _) = (rule.parameters.iter().copied().collect(), 0);
    for (at, op) in rule.ops.iter().enumerate() {
        let Op::Unify(a, b, _) = op else { break };
        let repeats = op.vars().into_iter().filter(|&id| !set.insert(id)).count() > 1;
        if repeats || a.depth().max(b.depth()) > 2 {
            count = at + 1;
        }
    }
    count
}

/// What an attempt does before its cut.
fn before_cut(matcher: &mut Matcher, guard: &[Op]) -> Vec<Step> {
    let last = final_match(guard, &matcher.set).unwrap_or(guard.len());
    guard[..last].iter().for_each(|op| matcher.op(op));
    if let Some((last_match, after)) = guard[last..].split_first() {
        let mut foreseen = Vec::new();
        for op in after {
            match op {
                Op::Compare(comparison, [a, b], _) => foreseen.push((*comparison, matcher.operands([a, b]))),
                _ => matcher.op(op),
            }
        }
        matcher.steps.push(Step::Foresee(foreseen));
        matcher.ends_attempt = true;
        matcher.op(last_match);
        // A comparison can raise an error, so it is made only once the match has succeeded.
        let mut tests = Matcher::new(matcher.set.iter().copied());
        tests.operands.clone_from(&matcher.operands);
        after.iter().filter(|op| matches!(op, Op::Compare(..))).for_each(|op| tests.op(op));
        matcher.steps.push(Step::UnlessForeseen(tests.steps));
    }
    std::mem::take(&mut matcher.steps)
}

/// The last match of a guard against a compound, if only names and comparisons of plain words that
/// do not need it come after. When those are sure to hold, what it builds needs no trailing for the attempt.
fn final_match(guard: &[Op], parameters: &BTreeSet<VarId>) -> Option<usize> {
    let last =
        guard.iter().rposition(|op| matches!(op, Op::Unify(Pattern::Var(_), pattern, _) if pattern.depth() > 0))?;
    let mut set: BTreeSet<VarId> = parameters.iter().copied().chain(guard[..last].iter().flat_map(Op::vars)).collect();
    let own: Vec<VarId> = guard[last].vars().into_iter().filter(|id| !set.contains(id)).collect();
    let is_foreseen = |op: &Op| {
        let is_word = |operand: &Pattern| match operand {
            Pattern::Var(id) => set.contains(id),
            Pattern::Scalar(scalar) => scalar.is_word(),
            _ => false,
        };
        let is_simple = match op {
            Op::Compare(_, operands, _) => operands.iter().all(is_word),
            // It only gives a name to a value that is there already.
            Op::Unify(Pattern::Var(a), Pattern::Var(b), _) => set.contains(a) != set.contains(b),
            _ => false,
        };
        set.extend(op.vars());
        is_simple && op.vars().iter().all(|id| !own.contains(id))
    };
    guard[last + 1..].iter().all(is_foreseen).then_some(last)
}
