//! Disequality constraints.
//!
//! `a != b` is kept as the bindings that would make the two equal. It is violated when none is
//! left, so it is enough to watch one of them, and then to look only as far as the next.

use crate::heap::difference::Difference;
use crate::heap::{Visit, Word, flag};
use crate::machine::Machine;
use crate::machine::code::Next;
use crate::machine::suspend::{Goal, Need};
use crate::site::Site;

static EARLIER: Site = Site::new("", file!(), line!(), "an earlier `a != b`", &["a", "b"], &[]);

/// A variable, and the term that it would be bound to.
pub(super) type Binding = (Word, Word);

impl Machine {
    /// Constrains two terms to differ. False if they are equal already.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
        if self.session.constraints.has_domains() && a != b && self.narrow_difference(a, b) {
            return true;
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
        if self.session.constraints.has_domains() && self.narrow_difference(self.follow(left), self.follow(right)) {
            return true;
        }
        let pair = self.record(&[left, right]);
        let goal = self.new_goal(Need::Recheck, Word::NIL, pair, Word::NIL, Word::NIL);
        self.session.constraints.has_any = true;
        for side in watched {
            let side = self.follow(side);
            if side.is_var() {
                self.watch(side, goal);
                self.demand(side);
            }
        }
        true
    }

    pub(in crate::machine) fn recheck(&mut self, goal: Goal) -> Next {
        self.finish(goal.record);
        let [left, right] = [0, 1].map(|side| self.follow(self.field(goal.call, side)));
        if !left.is_pointer() || !right.is_pointer() {
            return if self.differ(left, right) { self.proceed() } else { self.fail_as_woken(&EARLIER, [left, right]) };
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
        if holds { self.proceed() } else { self.fail_as_woken(&EARLIER, [left, right]) }
    }

    /// Runs `test`, and takes back its bindings and what they woke.
    pub(super) fn hypothetically<T>(&mut self, test: impl FnOnce(&mut Self, usize) -> T) -> T {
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
    pub(in crate::machine) fn unifier(&mut self, a: Word, b: Word) -> Option<Vec<Binding>> {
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

    /// Whether the disequalities that watch `variable`, which has a domain of so many `values`, may leave it none.
    ///
    /// Each rules out at most one, whatever the other variables become. One between domains alone is undecided, as arithmetic is.
    pub(super) fn may_run_out_of_values(&mut self, variable: Word, mut values: u128) -> bool {
        self.disequalities(&[variable]).into_iter().any(|goal| {
            let Some(bindings) = self.unifier(self.field(goal.call, 0), self.field(goal.call, 1)) else { return false };
            if bindings.iter().any(|&(var, value)| self.domain_lacks(var, self.follow(value))) {
                return false;
            }
            let (left, right) = self.sides(&bindings);
            let variables = [self.variables(left), self.variables(right)].concat();
            values -= 1;
            values == 0 || variables.iter().all(|var| var.has(flag::UNIVERSAL) || self.domain_of(*var).is_some())
        })
    }

    /// One disequality that says that not all of `bindings` hold.
    pub(super) fn sides(&mut self, bindings: &[Binding]) -> (Word, Word) {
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
    pub(in crate::machine) fn violates_constraint(&mut self, goals: &[Word]) -> bool {
        let oldest = goals.iter().rposition(|&goal| self.goal(goal).need != Need::Recheck).unwrap_or(0);
        goals[..oldest].iter().any(|&goal| {
            let Goal { need, call, .. } = self.goal(goal);
            need == Need::Recheck && {
                let [_, left, right] = self.parts(call);
                let is_violated = matches!(self.first_difference(left, right), Difference::None);
                if is_violated {
                    self.blame_woken(&EARLIER, &[left, right]);
                }
                is_violated
            }
        })
    }
}
