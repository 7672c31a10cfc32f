//! Trying a clause without a choice point.

use super::call::INLINE_ARGS;
use super::region::RegionKind;
use super::{Choice, Mark};
use crate::heap::{Word, flag};
use crate::machine::Machine;
use crate::machine::code::Next;

/// A choice point that lives in native registers while a clause unifies and tests. It never
/// reaches the stack if those fail, or if a cut follows them.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub(super) mark: Mark,
    pub(super) env: Word,
}

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt(&mut self, has_alternative: bool) -> Attempt {
        Attempt { mark: self.mark(has_alternative), env: self.env }
    }

    /// Commits an attempt. The machine must be `calm`: no goal was woken or began to wait.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep(&mut self, attempt: Attempt) {
        debug_assert!(self.woken.is_empty(), "woken goals run before a commit");
        self.release(attempt.mark);
    }

    /// As `bind`, for an attempt's last binding. If its tests are sure to hold, only woken goals could undo it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_finally(&mut self, attempt: Attempt, is_sure: bool, var: Word, value: Word) {
        if is_sure && self.calm() && !var.has(flag::WATCHED) {
            self.heap.boundary = attempt.mark.boundary;
        }
        self.bind(var, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn abandon(&mut self, attempt: Attempt) {
        if self.trail.len() != attempt.mark.trail || !self.calm() {
            self.take_back(attempt.mark.trail);
        }
        self.free_since(attempt.mark);
        self.env = attempt.env;
    }

    #[inline(never)]
    fn take_back(&mut self, mark: usize) {
        self.heap.undo(mark);
        self.heap.woken.clear();
    }

    /// Turns an attempt into a region, so that woken goals can run before it commits. `code`
    /// would begin it again with the present registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reify(&mut self, attempt: Attempt, code: Next) {
        // Passed as a whole, the attempt would have to be kept in memory on the usual path too.
        self.push_late_barrier(code, attempt.mark.trail, attempt.mark.heap, attempt.env);
    }

    #[cold]
    #[inline(never)]
    fn push_late_barrier(&mut self, code: Next, trail: usize, heap: usize, env: Word) {
        let mut call = self.call_from_registers(code);
        call.env = env;
        // The record of extra arguments is newer than the attempt, and must outlive a failure.
        if code.registers() > INLINE_ARGS {
            self.floor = self.top();
        }
        self.control.choices.push(Choice { call, trail, heap, boundary: 0 });
        self.control.begin_region(RegionKind::Commit);
        self.lower_boundary();
    }
}
