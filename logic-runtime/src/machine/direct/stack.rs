//! The bound on the native stack that direct code uses.

use std::cell::Cell;

use crate::machine::Machine;

/// How much direct code may use, but for its last frame.
const BUDGET: usize = 96 << 10;
/// How much it may have used when it runs users' Rust code, which needs stack too.
const BUDGET_FOR_USERS: usize = 24 << 10;
/// The budget is measured from inside a frame, and another may lie a little before that.
const SLACK: usize = 1 << 10;

thread_local! {
    /// Where the budget ends, while direct code waits for a call. A query in a Rust block gets only what is left.
    static SHARED_END: Cell<Option<usize>> = const { Cell::new(None) };
}

#[inline(always)]
fn position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}

/// The address at which direct code must stop.
#[derive(Clone, Copy, Default)]
pub(super) struct StackEnd(usize);

/// While this lives, direct code that is entered keeps to the same budget.
pub(super) struct Sharing(Option<usize>);

impl StackEnd {
    #[inline(always)]
    pub(super) fn from_here() -> Self {
        Self(SHARED_END.get().unwrap_or_else(|| position().wrapping_sub(BUDGET)))
    }

    #[inline(always)]
    pub(super) fn share(self) -> Sharing {
        Sharing(SHARED_END.replace(Some(self.0)))
    }

    /// It has a bound on both sides, so that it holds whichever way the stack grows.
    #[inline(always)]
    fn leaves(self, reserve: usize) -> bool {
        position().wrapping_sub(self.0).wrapping_sub(reserve) < BUDGET + SLACK - reserve
    }
}

impl Drop for Sharing {
    #[inline(always)]
    fn drop(&mut self) {
        SHARED_END.set(self.0);
    }
}

impl Machine {
    /// Whether direct code may go deeper.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_stack(&self) -> bool {
        self.direct.stack_end.leaves(0)
    }

    #[inline]
    pub(super) fn has_stack_for_users(&self) -> bool {
        self.direct.stack_end.leaves(BUDGET - BUDGET_FOR_USERS)
    }
}
