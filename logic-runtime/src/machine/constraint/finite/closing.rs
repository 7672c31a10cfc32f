//! Whether an answer or a commit can stand. Narrowing alone does not show that constraints have a solution, so all must be decided.

use super::domain::{Domain, Field};
use super::propagator::Propagator;
use super::wide::Interval;
use crate::error::{Error, ErrorKind};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::suspend::{Goal, Need};
use crate::site::Site;

impl Machine {
    /// A committed choice that narrowed an older variable would drop its other values, for which a later clause or an
    /// `else` should have run. So such a propagator has to see that variable fixed before the commit.
    pub(super) fn note_outer_domains(&mut self, propagator: Propagator) {
        let start = self.control.innermost().map_or(0, |region| self.start_of(region));
        if self.has_open_domain_before(propagator, start) && !propagator.is_decided(self) {
            let goal = self.new_goal(Need::Fixed, Word::NIL, propagator.0, Word::NIL, Word::NIL);
            self.enlist(goal);
        }
    }

    fn has_open_domain_before(&self, propagator: Propagator, start: usize) -> bool {
        propagator.domains(self).any(|domain| domain.0.address() < start && !domain.is_fixed(self))
    }

    /// For a goal with `Need::Fixed`, at the end of the scope that began at heap address `start`.
    pub(in crate::machine) fn has_outer_domains_fixed(&self, goal: Goal, start: usize) -> bool {
        !self.has_open_domain_before(Propagator(goal.call), start)
    }

    /// For a goal with `Need::Decided`: whether any value of its domain will do.
    pub(in crate::machine) fn is_bare_domain(&mut self, goal: Goal) -> bool {
        let domain = Domain(goal.call);
        let may_clash = |(other, offset): (Domain, i64)| {
            !other.is_fixed(self)
                && other.interval(self).overlaps(domain.interval(self) + Interval::point(offset.into()))
        };
        let lists = [Field::Groups, Field::OnFix, Field::OnMin, Field::OnMax, Field::OnAny];
        let is_decided = |list: Field| self.items(domain.get(self, list)).all(|it| Propagator(it).is_decided(self));
        !domain.kept_apart(self).any(may_clash)
            && lists.into_iter().all(is_decided)
            && !self.has_finite_disequality(self.follow(domain.get(self, Field::Variable)))
    }

    /// The error for a goal with one of those two needs.
    pub(in crate::machine) fn undecided(&self, goal: Goal) -> Error {
        if goal.need == Need::Fixed {
            let message = "a cut, a condition, `once` or `refute` narrows a variable that has several values left; `label` it first";
            return Error::new(ErrorKind::Floundered, message);
        }
        let site = Site::of(goal.site);
        let name = site.inputs.get(2).map_or_else(|| "a variable".to_owned(), |name| format!("`{name}`"));
        let message = format!("a constraint on {name} is still undecided; give it a value with `label`");
        Error::new(ErrorKind::Floundered, message).at(site)
    }
}
