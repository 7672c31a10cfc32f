//! Disequality constraints.
//!
//! `a != b` is kept as the bindings that would make the two equal. It is violated when none is
//! left, so it is enough to watch one of them, and then to look only as far as the next.

use hashbrown::HashSet;

use super::Machine;
use super::code::Next;
use super::wait::{DONE, Goal, Need};
use crate::hashing::Map;
use crate::heap::difference::Difference;
use crate::heap::flat::{Flat, Numbering};
use crate::heap::{Visit, Word, flag};
use crate::sorting::sort_by_key;

/// A variable, and the term that it would be bound to.
type Binding = (Word, Word);

/// Looking for implied constraints is quadratic, so it stops at this many.
const SIMPLIFY_LIMIT: usize = 256;

impl Machine {
    /// Constrains two terms to differ. False if they are equal already.
    #[inline(always)]
    pub fn differ(&mut self, a: Word, b: Word) -> bool {
        if Word(a.0 & b.0).is_small() { a != b } else { self.differ_terms(a, b) }
    }

    #[inline(never)]
    fn differ_terms(&mut self, a: Word, b: Word) -> bool {
        let (a, b) = (self.follow(a), self.follow(b));
        if !a.is_pointer() && !b.is_pointer() {
            return a != b;
        }
        let (var, atom) = if a.is_var() { (a, b) } else { (b, a) };
        if var.is_var() && !atom.is_pointer() && !var.has(flag::UNIVERSAL) {
            return self.constrain((var, atom), [var, Word::NIL]);
        }
        let Some(bindings) = self.unifier(a, b) else { return true };
        // A lazy call is evaluated only if nothing else is left to tell the two apart.
        let pairs = bindings.iter().map(|&(var, value)| [var, self.follow(value)]);
        let lazy = || pairs.clone().flatten().find(|side| side.is_lazy()).map(|lazy| [lazy, Word::NIL]);
        let plain = pairs.clone().find(|pair| !pair.iter().any(|side| side.is_lazy()));
        let Some(watched) = plain.or_else(lazy) else { return false };
        let sides = self.sides(&bindings);
        self.constrain(sides, watched)
    }

    /// Checks two terms again when one of `watched` is bound. Always true.
    fn constrain(&mut self, (left, right): (Word, Word), watched: [Word; 2]) -> bool {
        let pair = self.record(&[left, right]);
        let goal = self.new_goal(Need::Recheck, Word::NIL, pair, Word::NIL, Word::NIL);
        self.session.has_constraints = true;
        for side in watched {
            let side = self.follow(side);
            if side.is_var() {
                self.watch(side, goal);
                self.demand(side);
            }
        }
        true
    }

    pub(super) fn recheck(&mut self, goal: Goal) -> Next {
        self.set_state(goal.record, DONE);
        let [left, right] = [0, 1].map(|side| self.follow(self.field(goal.call, side)));
        if !left.is_pointer() || !right.is_pointer() {
            let holds = self.differ(left, right);
            return self.proceed_if(holds);
        }
        let holds = match self.first_difference(left, right) {
            Difference::None => false,
            Difference::Certain => true,
            // A later place may tell the two apart without evaluating anything.
            Difference::Undecided { at, rest } if at.iter().any(|side| side.is_lazy()) => {
                // A trial remembers nothing, so its occurs check would walk a ground side each time.
                for side in [rest.0, rest.1] {
                    self.walk(side, |_, _| Visit::Stop);
                }
                self.differ(rest.0, rest.1)
            }
            Difference::Undecided { at, rest } => self.constrain(rest, at),
        };
        self.proceed_if(holds)
    }

    /// Posts the constraints that came with imported terms.
    #[inline]
    pub(super) fn post_imported(&mut self) -> bool {
        self.posted.is_empty() || std::mem::take(&mut self.heap.posted).into_iter().all(|(a, b)| self.differ(a, b))
    }

    /// Runs `test`, and takes back its bindings and what they woke.
    fn hypothetically<T>(&mut self, test: impl FnOnce(&mut Self, usize) -> T) -> T {
        let heap = &mut self.heap;
        let (mark, woken, fuel) = (heap.trail.len(), heap.woken.len(), heap.fuel);
        let saved = (std::mem::replace(&mut heap.boundary, usize::MAX), std::mem::replace(&mut heap.trial, true));
        let result = test(self, mark);
        let heap = &mut self.heap;
        heap.undo(mark);
        heap.woken.truncate(woken);
        (heap.boundary, heap.trial) = saved;
        if heap.fault.is_none() {
            heap.fuel = fuel;
        }
        result
    }

    /// The bindings that would make `a` and `b` equal, or `None` if none would.
    fn unifier(&mut self, a: Word, b: Word) -> Option<Vec<Binding>> {
        let mut bindings: Vec<Binding> = self.hypothetically(|m, mark| {
            m.unify(a, b).then(|| m.trail[mark..].iter().map(|&(address, var)| (var, m.cells[address])).collect())
        })?;
        // "For all u, not (u = t and rest)" is "not rest" with t for u, so those bindings stay.
        bindings.retain(|&(var, value)| {
            if var.has(flag::UNIVERSAL) {
                self.set(var.address(), value);
            }
            !var.has(flag::UNIVERSAL)
        });
        Some(bindings)
    }

    /// One disequality that says that not all of `bindings` hold.
    fn sides(&mut self, bindings: &[Binding]) -> (Word, Word) {
        if let [only] = bindings {
            return *only;
        }
        let (vars, values): (Vec<Word>, Vec<Word>) = bindings.iter().copied().unzip();
        if bindings.len() > crate::heap::word::MAX_ARITY {
            return (self.list(&vars, Word::NIL), self.list(&values, Word::NIL));
        }
        let header = Word::tuple(bindings.len());
        (self.structure_from(header, &vars), self.structure_from(header, &values))
    }

    /// Whether a disequality that would wait its turn behind another of the woken `goals`, newest
    /// first, is violated. That goal must not see values that are ruled out: it may divide by them.
    pub(super) fn violates_constraint(&mut self, goals: &[Word]) -> bool {
        let oldest = goals.iter().rposition(|&goal| self.goal(goal).need != Need::Recheck).unwrap_or(0);
        goals[..oldest].iter().any(|&goal| {
            let Goal { need, call, .. } = self.goal(goal);
            need == Need::Recheck && {
                let [_, left, right] = self.parts(call);
                matches!(self.first_difference(left, right), Difference::None)
            }
        })
    }

    /// Whether the two sides of a pending disequality can still become equal.
    pub(super) fn can_be_violated(&mut self, goal: Goal) -> bool {
        self.hypothetically(|m, _| {
            let (left, right) = (m.field(goal.call, 0), m.field(goal.call, 1));
            m.unify(left, right)
        })
    }

    /// The pending disequalities attached to `variables`, oldest first.
    pub(super) fn disequalities(&self, variables: &[Word]) -> Vec<Goal> {
        let records = variables.iter().filter(|var| var.has(flag::WATCHED)).flat_map(|&var| self.watchers(var));
        let mut goals: Vec<Goal> = records.map(|record| self.goal(record)).collect();
        goals.retain(|goal| goal.need == Need::Recheck && goal.state != DONE);
        sort_by_key(&mut goals, |goal| goal.record.address());
        goals.dedup_by_key(|goal| goal.record);
        goals
    }

    /// The constraints on `term` that were made since heap address `start`, simplified.
    ///
    /// One that also mentions another variable is left out: that variable can always satisfy it.
    pub(super) fn constraints(&mut self, term: Word, start: usize) -> Vec<(Word, Word)> {
        if !self.session.has_constraints {
            return Vec::new();
        }
        let variables = self.variables(term);
        let order: Map<usize, usize> = variables.iter().enumerate().map(|(at, var)| (var.address(), at)).collect();
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for goal in self.disequalities(&variables).into_iter().filter(|goal| goal.record.address() >= start) {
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
