//! Whether an answer or a commit can stand. Narrowing alone does not show that constraints have a solution, so all must be decided.

use super::domain::{Domain, Field};
use super::propagator::Propagator;
use super::wide::Interval;
use crate::error::{Error, ErrorKind};
use crate::hashing::Set;
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Role};
use crate::machine::suspend::{Goal, Need};
use crate::site::Site;

const LISTS: [Field; 5] = [Field::Groups, Field::OnFix, Field::OnMin, Field::OnMax, Field::OnAny];

/// Runs after narrowing in a committed choice, and takes the older domains that it was about.
///
/// If it had committed with those narrowed, it would drop the values for which a later clause or an `else` should have run. So each
/// has to be given a value before the commit. One that narrowing itself has left one value needs a `label` to show that this is meant.
pub(super) static EXPECT_VALUES: Code = Code::builtin(Role::Jump, 1, |m, _| {
    for domain in Vec::from_iter(m.items(m.args[0])) {
        let needs_label = Word::bool(Domain(domain).is_fixed(m));
        let goal = m.new_goal(Need::Fixed, needs_label, domain, Word::NIL, Word::NIL);
        m.enlist(goal);
    }
    m.proceed()
});

impl Machine {
    /// A list of the open domains from before the innermost region that some new `propagators` may narrow.
    pub(super) fn outer_domains(&mut self, propagators: &[Propagator]) -> Word {
        let start = self.control.innermost().map_or(0, |region| self.start_of(region));
        let is_outer = |domain: &Domain| domain.0.address() < start && !domain.is_fixed(self);
        let undecided =
            propagators.iter().filter(|it| it.domains(self).any(|it| is_outer(&it)) && !it.is_decided(self));
        let domains = Vec::from_iter(undecided.flat_map(|it| it.domains(self)).filter(is_outer).map(|domain| domain.0));
        self.links(&domains)
    }

    /// A `label` has ended, so a value that narrowing has given in this region counts as chosen.
    pub(super) fn note_labelling(&mut self) {
        let Some(region) = self.control.innermost() else { return };
        let goals = self.goals_since(self.start_of(region));
        for goal in Vec::from_iter(goals.filter(|goal| goal.need == Need::Fixed && goal.state == Word::bool(true))) {
            self.finish(goal.record);
        }
    }

    /// For a goal with `Need::Fixed`, at the end of the scope that began at heap address `start`.
    pub(in crate::machine) fn was_given_value(&self, goal: Goal, start: usize) -> bool {
        goal.call.address() >= start || goal.state == Word::bool(false) && Domain(goal.call).is_fixed(self)
    }

    /// Refuses an answer for an optimum if it has narrowed a part of the problem and left that undecided. It may have no solution.
    pub(in crate::machine) fn check_candidate(&mut self, changes_since: usize) -> Result<(), Error> {
        let mut open = Vec::from_iter(self.goals_since(0).filter(|goal| goal.need == Need::Decided));
        open.retain(|&goal| !self.is_bare_domain(goal));
        if open.is_empty() {
            return Ok(());
        }
        let changed: Set = self.trail[changes_since..].iter().map(|&(address, _)| address).collect();
        let mut seen = Set::default();
        for goal in open {
            let mut pending = vec![Domain(goal.call)];
            while let Some(domain) = pending.pop() {
                if domain.value_cells(self).any(|cell| changed.contains(&cell)) {
                    return Err(self.undecided(goal));
                }
                if domain.is_fixed(self) || !seen.insert(domain.0.address()) {
                    continue;
                }
                pending.extend(domain.kept_apart(self).map(|(other, _)| other).filter(|other| !other.is_fixed(self)));
                for propagator in LISTS.iter().flat_map(|&list| self.items(domain.get(self, list))).map(Propagator) {
                    if seen.insert(propagator.0.address()) && !propagator.is_decided(self) {
                        pending.extend(propagator.domains(self));
                    }
                }
            }
        }
        Ok(())
    }

    /// For a goal with `Need::Decided`: whether any value of its domain will do.
    pub(in crate::machine) fn is_bare_domain(&mut self, goal: Goal) -> bool {
        let domain = Domain(goal.call);
        let may_clash = |(other, offset): (Domain, i64)| {
            !other.is_fixed(self)
                && other.interval(self).overlaps(domain.interval(self) + Interval::point(offset.into()))
        };
        let is_decided = |list: Field| self.items(domain.get(self, list)).all(|it| Propagator(it).is_decided(self));
        !domain.kept_apart(self).any(may_clash)
            && LISTS.into_iter().all(is_decided)
            && !self.may_run_out_of_values(self.follow(domain.get(self, Field::Variable)), domain.count(self))
    }

    /// The error for a goal with one of those two needs.
    pub(in crate::machine) fn undecided(&self, goal: Goal) -> Error {
        let own_goal = Some(Domain(goal.call).get(self, Field::Goal)).filter(|&record| record != Word::NIL);
        let site = own_goal.map(|record| Site::of(self.goal(record).site));
        let name = site
            .and_then(|site| site.inputs.get(2))
            .map_or_else(|| "a variable".to_owned(), |name| format!("`{name}`"));
        let message = match goal.need {
            Need::Fixed => format!(
                "a cut, a condition, `once` or `refute` narrows {name}, which has several values; `label` it first"
            ),
            _ => format!("a constraint on {name} is still undecided; give it a value with `label`"),
        };
        Error::new(ErrorKind::Floundered, message).at(site)
    }
}
