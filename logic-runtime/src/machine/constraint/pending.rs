//! The constraints that are still undecided when a term leaves its branch.

use hashbrown::HashSet;

use crate::hashing::Map;
use crate::heap::flat::{Flat, Numbering};
use crate::heap::{Header, Word, flag};
use crate::machine::Machine;
use crate::machine::suspend::{Goal, Need};
use crate::sorting::sort_by_key;

/// Looking for implied constraints is quadratic, so it stops at this many.
const SIMPLIFY_LIMIT: usize = 256;

impl Machine {
    /// The constraints on `term` that were made since heap address `start`, simplified: pairs that must differ, or
    /// a variable and a range.
    ///
    /// One that also mentions another variable is left out: that variable can always satisfy it.
    #[inline]
    pub(in crate::machine) fn pending_on(&mut self, term: Word, start: usize) -> Vec<(Word, Word)> {
        let constraints = &self.session.constraints;
        if constraints.has_any || constraints.has_domains() { self.find_pending(term, start) } else { Vec::new() }
    }

    /// Posts one that `pending_on` gave. False if it does not hold.
    pub(in crate::machine) fn post_pending(&mut self, left: Word, right: Word) -> bool {
        if self.is_range(right) { self.post_imported_range(left, right) } else { self.differ(left, right) }
    }

    pub(in crate::machine) fn is_range(&self, side: Word) -> bool {
        self.key(side).is_kind(Header::Range)
    }

    /// Posts the constraints that came with imported terms.
    #[inline]
    pub(in crate::machine) fn post_imported(&mut self) -> bool {
        self.posted.is_empty()
            || std::mem::take(&mut self.heap.posted).into_iter().all(|(a, b)| self.post_pending(a, b))
    }

    /// The terms in the constraints on `term` that can still be violated.
    pub(in crate::machine) fn sides_of_constraints_on(&mut self, term: Word) -> Vec<Word> {
        if !self.session.constraints.has_any {
            return Vec::new();
        }
        let variables = self.variables(term);
        let pending = self.disequalities(&variables).into_iter();
        pending.filter(|&goal| self.can_be_violated(goal)).map(|goal| goal.call).collect()
    }

    /// Whether the two sides of a pending disequality can still become equal.
    fn can_be_violated(&mut self, goal: Goal) -> bool {
        self.hypothetically(|m, _| {
            let (left, right) = (m.field(goal.call, 0), m.field(goal.call, 1));
            m.unify(left, right)
        })
    }

    /// The pending disequalities attached to `variables`, oldest first.
    pub(super) fn disequalities(&self, variables: &[Word]) -> Vec<Goal> {
        let records = variables.iter().filter(|var| var.has(flag::WATCHED)).flat_map(|&var| self.watchers(var));
        let mut goals: Vec<Goal> = records.map(|record| self.goal(record)).collect();
        goals.retain(|goal| goal.need == Need::Recheck && !goal.is_done());
        sort_by_key(&mut goals, |goal| goal.record.address());
        goals.dedup_by_key(|goal| goal.record);
        goals
    }

    fn find_pending(&mut self, term: Word, start: usize) -> Vec<(Word, Word)> {
        let variables = self.variables(term);
        let mut pending = Vec::from_iter(variables.iter().flat_map(|&var| self.domain_constraints(var, start)));
        if self.session.constraints.has_any {
            pending.extend(self.pending_disequalities(&variables, start));
        }
        pending
    }

    fn pending_disequalities(&mut self, variables: &[Word], start: usize) -> Vec<(Word, Word)> {
        let order: Map<usize, usize> = variables.iter().enumerate().map(|(at, var)| (var.address(), at)).collect();
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for goal in self.disequalities(variables).into_iter().filter(|goal| goal.record.address() >= start) {
            let Some(mut bindings) = self.unifier(self.field(goal.call, 0), self.field(goal.call, 1)) else { continue };
            let position = |word: Word| order.get(&word.address()).filter(|_| word.is_var());
            for binding in &mut bindings {
                binding.1 = self.follow(binding.1);
                if position(binding.1).is_some_and(|at| Some(at) < position(binding.0)) {
                    *binding = (binding.1, binding.0);
                }
            }
            sort_by_key(&mut bindings, |&(var, _)| position(var).map_or(0, |at| at + 1));
            let (left, right) = self.sides(&bindings);
            let (pair, mut shape, mut numbering) = (self.record(&[left, right]), Flat::default(), Numbering::default());
            self.export(pair, &mut numbering, &mut shape);
            let (universal, free): (Vec<Word>, Vec<Word>) =
                numbering.variables.iter().partition(|var| var.has(flag::UNIVERSAL));
            if free.iter().all(|&var| position(var).is_some()) && seen.insert((shape, free)) {
                found.push((left, right, universal));
            }
        }
        self.drop_implied(&mut found);
        found.into_iter().map(|(left, right, _)| (left, right)).collect()
    }

    /// Removes each constraint that cannot be violated without violating another.
    fn drop_implied(&mut self, constraints: &mut Vec<(Word, Word, Vec<Word>)>) {
        if constraints.len() > SIMPLIFY_LIMIT {
            return;
        }
        for at in (0..constraints.len()).rev() {
            let (left, right, universal) = &constraints[at];
            let implied = self.hypothetically(|m, _| {
                // Its own `_`s stand for particular values that the other must cover.
                for &var in universal {
                    let particular = m.fresh_with(0);
                    m.bind(var, particular.as_binding());
                }
                let mut others = constraints.iter().enumerate().filter(|&(other, _)| other != at);
                m.unify(*left, *right)
                    && others.any(|(_, &(a, b, _))| {
                        m.hypothetically(|m, _| m.unifier(a, b).is_some_and(|rest| rest.is_empty()))
                    })
            });
            if implied {
                constraints.remove(at);
            }
        }
    }
}
