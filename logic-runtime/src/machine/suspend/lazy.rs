//! Lazy calls: goals that wait on their own result until something binds or needs it.
//!
//! The result is one variable, so every use shares one evaluation and one choice.

use super::goal::{Goal, Need};
use crate::error::{Error, ErrorKind};
use crate::heap::{Heap, Visit, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::control::{FAILED, RegionKind};
use crate::site::Site;

const UNEVALUATED: Word = Word::NIL;
const RUNNING: Word = Word::bool(true);

/// Gives a lazy call's variable the value that its equations produced.
static SETTLE: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, record, result] = m.pop_frame();
    let (goal, result) = (m.goal(record), m.follow(result));
    let var = m.cells[goal.subject.address()];
    m.finish(record);
    if !is_pending(goal, var) {
        let equal = m.unify(var, result);
        return m.proceed_if(equal);
    }
    if m.occurs(var, result) {
        return m.throw(circular(goal));
    }
    let result = m.embed(result);
    m.set(var.address(), result.as_binding());
    m.wake(var);
    m.proceed()
});

/// Evaluates a call to its first value only.
static FIRST_VALUE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [record, result] = m.registers();
    m.push_barrier(&FIRST_VALUE, [record, result]);
    m.push_frame([COMMIT.frame(), m.cont]);
    m.enter_equations(m.goal(record), result)
});

static COMMIT: Code = Code::builtin(Role::Return, 0, |m, _| {
    m.pop_frame::<2>();
    let is_first = m.commit([]);
    m.proceed_if(is_first)
});

/// Evaluates every lazy call in a list of terms.
static EVALUATE_ALL: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let pending = m.args[0];
    let Some(pending) = m.walk_on(pending, stop_at_lazy) else { return m.proceed() };
    m.args[0] = pending;
    m.force(m.follow(m.parts::<1>(pending)[0]), &EVALUATE_ALL)
});

fn stop_at_lazy(_: &Heap, var: Word) -> Visit {
    if var.is_lazy() { Visit::Stop } else { Visit::Next }
}

/// Whether `cell`, the content of a lazy call's variable, is still unbound.
fn is_pending(goal: Goal, cell: Word) -> bool {
    cell.is_var() && cell.address() == goal.subject.address()
}

fn circular(goal: Goal) -> Error {
    Error::new(ErrorKind::Floundered, "a lazy call needs its own value").at(Site::of(goal.site))
}

impl Machine {
    /// Calls a lazy function, whose result is the last register.
    pub fn delay(&mut self, equations: Next, site: &'static Site) -> Next {
        let last = equations.registers() - 1;
        let result = self.follow(self.args[last]);
        if !result.is_var() || result.is_lazy() {
            return equations;
        }
        self.session.suspensions.has_lazy_calls = true;
        let call = self.heap.raw(equations.closure(last), &self.args[..last]);
        let var = self.new_lazy_variable();
        let goal = self.new_goal(Need::Demand, UNEVALUATED, call, site.word(), var);
        self.set_lazy_goal(var, goal);
        if self.control.is_in_region() {
            self.enlist(goal);
        }
        self.bind(result, var.as_binding());
        self.proceed()
    }

    fn lazy_call(&self, var: Word) -> Option<Goal> {
        self.lazy_goal(var).map(|goal| self.goal(goal))
    }

    /// Has `var` evaluated at the next jump, if it is a lazy call.
    pub(in crate::machine) fn demand(&mut self, var: Word) {
        if let Some(goal) = self.lazy_call(var).filter(|goal| goal.state == UNEVALUATED) {
            self.wake(goal.record);
        }
    }

    pub(in crate::machine) fn lazy_among(&self, terms: &[Word]) -> Option<Word> {
        terms.iter().map(|&term| self.follow(term)).find(|term| term.is_lazy())
    }

    /// As `force`, for the first of `args` that is lazy.
    #[cold]
    pub fn force_first(&mut self, args: &[Word], code: Next) -> Next {
        args.iter().find(|arg| arg.is_lazy()).map_or(code, |&var| self.force(var, code))
    }

    /// Evaluates `var` one level, and then runs `code` with the present registers.
    #[cold]
    pub(in crate::machine) fn force(&mut self, var: Word, code: Next) -> Next {
        if let Some(goal) = self.lazy_call(var).filter(|goal| goal.state == RUNNING) {
            return self.throw(circular(goal));
        }
        self.demand(var);
        code
    }

    /// Runs a lazy call that was demanded, or whose variable was bound.
    pub(super) fn evaluate(&mut self, goal: Goal) -> Next {
        let cell = self.cells[goal.subject.address()];
        if goal.state == RUNNING {
            return if is_pending(goal, cell) { self.proceed() } else { self.throw(circular(goal)) };
        }
        if let Some(region) = self.later_region(goal) {
            // A consumer has only the end of such a region, and cannot begin it again.
            if matches!(region.kind, RegionKind::SharedCut(_)) {
                return self.throw(Error::unstratified("a lazy call that is forced under a cut or `once`"));
            }
            return self.evaluate_outside_region(goal);
        }
        self.work_under(goal.assumed);
        if !is_pending(goal, cell) && goal.need == Need::Demand {
            // The pattern that it met is handed to the equations as their result.
            self.finish(goal.record);
            return self.enter_equations(goal, cell);
        }
        self.set_state(goal.record, RUNNING);
        let result = self.fresh();
        self.push_frame([SETTLE.frame(), self.cont, goal.record, result]);
        if goal.need == Need::Demand {
            self.enter_equations(goal, result)
        } else {
            self.jump(&FIRST_VALUE, [goal.record, result])
        }
    }

    /// The call's choices are not the region's to prune. So the region is undone, and begins again
    /// once the call has a value.
    fn evaluate_outside_region(&mut self, goal: Goal) -> Next {
        let again = self.undo_region().unwrap_or(&FAILED);
        self.force(self.follow(goal.subject), again)
    }

    fn enter_equations(&mut self, goal: Goal, result: Word) -> Next {
        let equations = self.unpack(goal.call);
        self.args[equations.registers() - 1] = result;
        equations
    }

    /// If `term` or a constraint on it holds a lazy call: evaluates it all, then runs `again`.
    #[inline]
    pub(in crate::machine) fn evaluate_fully(&mut self, term: Word, again: Next) -> Option<Next> {
        if self.session.suspensions.has_lazy_calls { self.find_lazy(term, again) } else { None }
    }

    fn find_lazy(&mut self, term: Word, again: Next) -> Option<Next> {
        let mut terms = vec![term];
        terms.extend(self.sides_of_constraints_on(term));
        let terms = self.links(&terms);
        let pending = self.walk_on(terms, stop_at_lazy)?;
        self.push_resume(again);
        Some(self.jump(&EVALUATE_ALL, [pending]))
    }
}
