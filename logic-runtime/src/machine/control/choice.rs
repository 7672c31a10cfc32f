//! Leaving alternatives, and failing back to them.

use super::Choice;
use super::attempt::Attempt;
use super::call::{Call, INLINE_ARGS};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};

/// No alternative is left.
pub(in crate::machine) static FAILED: Code = Code::builtin(Role::Stop, 0, |_, _| &FAILED);

pub static FAIL: Code = Code::builtin(Role::Jump, 0, |m, _| m.fail());

impl Machine {
    /// Leaves `code` as an alternative to what runs next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_choice<const N: usize>(&mut self, code: Next, args: [Word; N]) {
        let now = self.attempt(false);
        self.push_attempt(now, code, args);
    }

    /// As `push_choice`, as of the beginning of an attempt, which it ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_attempt<const N: usize>(&mut self, attempt: Attempt, code: Next, args: [Word; N]) {
        // The call is made twice so that the usual one can stay in registers.
        if self.control.is_forking() {
            let call = Call { env: attempt.env, ..self.call(code, &args) };
            self.fork(&call, attempt.mark.trail);
        } else {
            let call = Call { env: attempt.env, ..self.call(code, &args) };
            self.stack_choice(call, attempt.mark.trail, attempt.mark.boundary);
        }
    }

    #[inline(always)]
    pub(super) fn stack_choice(&mut self, call: Call, trail: usize, boundary: usize) {
        debug_assert!(
            self.control.newest().is_none_or(|older| older.trail <= trail && older.heap <= self.top()),
            "choice points are in the order of their age"
        );
        // With room made first, the choice is written in place instead of copied there.
        if self.control.choices.len() == self.control.choices.capacity() {
            self.grow_choices();
        }
        self.heap.boundary = self.top();
        if self.control.choices.len() < self.control.choices.capacity() {
            self.control.choices.push(Choice { call, trail, heap: self.top(), boundary });
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_choices(&mut self) {
        self.control.choices.reserve(1);
    }

    #[inline(always)]
    pub(in crate::machine) fn lower_boundary(&mut self) {
        self.heap.boundary = self.control.choices.last().map_or(0, |choice| choice.heap).max(self.floor);
    }

    /// Drops the newest choice point, which is no barrier, and keeps what was done since.
    pub(in crate::machine) fn pop_choice(&mut self) {
        debug_assert!(!self.control.is_at_barrier());
        if let Some(choice) = self.control.choices.pop() {
            self.lower_boundary();
            self.heap.tidy(choice.trail);
        }
    }

    /// Keeps only the first `count` choice points.
    #[inline(always)]
    pub(super) fn drop_choices(&mut self, count: usize) {
        self.control.choices.truncate(count);
        self.iterations.end_from(count);
    }

    /// Goes to the newest alternative.
    #[inline(never)]
    pub fn fail(&mut self) -> Next {
        // With no choice point left, this is true too.
        if !self.calm() || self.control.is_at_barrier() {
            return self.fail_unusually();
        }
        self.backtrack()
    }

    #[inline(never)]
    fn fail_unusually(&mut self) -> Next {
        if !self.calm() && !self.forget_alerts() {
            return &FAILED;
        }
        let at_barrier = self.control.is_at_barrier();
        let Some(code) = self.leave_choice() else { return &FAILED };
        if at_barrier { code.otherwise.unwrap_or(&FAIL) } else { code }
    }

    /// As `backtrack`, for a choice point that may be a barrier.
    pub(super) fn leave_choice(&mut self) -> Option<Next> {
        if self.control.is_at_barrier() {
            self.control.end_region()?;
        }
        let code = self.backtrack();
        self.lower_boundary();
        Some(code)
    }

    /// False if the branch has met an error, which backtracking must not hide.
    #[cold]
    fn forget_alerts(&mut self) -> bool {
        self.heap.woken.clear();
        self.line = 0;
        if self.heap.fault.is_none() && self.session.listener.is_some() {
            self.trace_failure();
        } else if self.heap.fault.is_none() && self.diagnoses() {
            self.leave_failed_goals();
        }
        self.heap.fault.is_none()
    }

    /// Pops a choice point that is no barrier, and restores its state.
    #[inline(always)]
    fn backtrack(&mut self) -> Next {
        let Some(choice) = self.control.choices.last() else { return &FAILED };
        debug_assert!(choice.trail <= self.heap.trail.len() && choice.heap <= self.heap.top());
        self.heap.undo(choice.trail);
        self.heap.cells.free_from(choice.heap.max(self.floor));
        self.heap.boundary = choice.boundary.max(self.floor);
        self.args[..INLINE_ARGS].copy_from_slice(&choice.call.args);
        (self.cont, self.env) = (choice.call.cont, choice.call.env);
        let code = choice.call.code;
        self.control.choices.pop();
        self.unspill(code)
    }

    /// Undoes all that was done since the choice point at `index`, and drops it.
    pub(in crate::machine) fn return_to_choice(&mut self, index: usize) {
        debug_assert!(self.control.region <= index, "regions are ended first");
        self.drop_choices(index + 1);
        self.leave_choice();
    }
}

impl super::Control {
    /// Whether there is a choice point that has not been given up.
    pub(in crate::machine) fn has_alternative(&self) -> bool {
        self.newest().is_some_and(|choice| !choice.call.code.is(&FAIL))
    }
}

#[cfg(feature = "parallel")]
impl super::Control {
    /// How many choice points are outside every region, where no commit can prune them.
    pub(in crate::machine) fn open_height(&self) -> usize {
        self.regions.first().map_or(self.height(), |region| region.barrier)
    }

    /// Takes out some open choice points, and leaves ones that only fail. The trail is to lose all before the last of them.
    pub(in crate::machine) fn give_up(&mut self, indices: std::ops::Range<usize>) -> Vec<Choice> {
        let given = self.choices[indices.clone()].to_vec();
        for choice in &mut self.choices[indices] {
            choice.call = Call { code: &FAIL, args: [Word::NIL; INLINE_ARGS], cont: super::HALT, ..choice.call };
        }
        let lost = given.last().map_or(0, |choice| choice.trail);
        self.choices.iter_mut().for_each(|choice| choice.trail = choice.trail.saturating_sub(lost));
        given
    }
}
