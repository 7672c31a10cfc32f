//! A state that can be gone back to, without a choice point.

use crate::machine::Machine;
use crate::machine::signal::{Rest, Signal};

/// The sizes of the heap and the trail, and the boundary before it.
#[derive(Clone, Copy)]
pub struct Mark {
    pub(super) boundary: usize,
    pub(super) trail: usize,
    pub(super) heap: usize,
}

impl Mark {
    /// How many changes were on the trail.
    pub(in crate::machine) fn trail(self) -> usize {
        self.trail
    }
}

impl Machine {
    /// Notes the present state. Only with an alternative can it be gone back to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&mut self, has_alternative: bool) -> Mark {
        let mark = Mark { boundary: self.heap.boundary, trail: self.trail.len(), heap: self.top() };
        if has_alternative {
            self.heap.boundary = mark.heap;
        }
        mark
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn go_back(&mut self, mark: Mark) {
        self.heap.undo(mark.trail);
        self.free_since(mark);
    }

    /// Tries an answer of a builtin that has an alternative, and goes back if that or its `rest` fails.
    /// After `Unwinding`, the caller leaves the alternative at the mark.
    #[inline(always)]
    pub(in crate::machine) fn try_answer(
        &mut self,
        bind: impl FnOnce(&mut Self) -> bool,
        rest: Rest<'_>,
    ) -> (Signal, Mark) {
        let mark = self.mark(true);
        let signal = if bind(self) { rest(self) } else { Signal::Failed };
        if signal == Signal::Failed {
            self.go_back(mark);
        }
        (signal, mark)
    }

    /// The rest of going back, once the changes are undone.
    #[inline(always)]
    pub(super) fn free_since(&mut self, mark: Mark) {
        self.heap.cells.free_from(mark.heap);
        self.heap.boundary = mark.boundary;
    }

    /// Drops the alternative, and keeps what was done since.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(&mut self, mark: Mark) {
        self.heap.boundary = mark.boundary;
        if self.trail.len() != mark.trail {
            self.heap.tidy(mark.trail);
        }
    }
}
