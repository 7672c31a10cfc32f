//! What direct code needs of the machine.
//!
//! Direct code runs a procedure as a Rust function. Its frames and choice points are native stack frames,
//! and it takes the same steps as the general code. At anything unusual it *hands over*: it unwinds, and each
//! level leaves the frame or choice point that the general code would have had.
//!
//! While it runs, nothing is collected, no goal is woken or begins to wait, and no branch is forked.

mod backoff;
mod call_out;
mod decide;
mod entry;
mod rows;
mod stack;
mod testing;
mod unwind;

pub use self::testing::{Trial, forced_hand_overs, with_trial};
use super::Machine;

/// How a call of direct code ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signal {
    /// It has an answer, and no alternative.
    Done,
    /// A condition has come to its commit.
    Committed,
    /// There is no answer, or no more.
    Failed,
    /// The machine is to take over.
    Unwinding,
}

impl Signal {
    /// Goes on with `rest` if this is an answer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn then(self, machine: &mut Machine, rest: &mut (impl FnMut(&mut Machine) -> Self + ?Sized)) -> Self {
        if self == Self::Done { rest(machine) } else { self }
    }

    #[inline(always)]
    pub(crate) fn of(succeeds: bool) -> Self {
        if succeeds { Self::Done } else { Self::Failed }
    }
}

/// What follows a searching call. It is run for each answer that has an alternative, for as long as it fails.
/// It runs to the end of the query or condition, so it is never `Done`.
pub type Rest<'r> = &'r mut dyn FnMut(&mut Machine) -> Signal;

#[derive(Default)]
pub(super) struct Direct {
    stack_end: stack::StackEnd,
    /// General code is running on behalf of direct code, whose words no collection would find.
    is_called_out: bool,
    backoff: backoff::Backoff,
    unwinding: unwind::Unwinding,
    obstacles: testing::Obstacles,
}

impl Direct {
    /// Prepares for a query.
    pub(super) fn begin(&mut self) {
        self.backoff = backoff::Backoff::default();
        self.obstacles = testing::Obstacles::current();
    }

    pub(super) fn is_called_out(&self) -> bool {
        self.is_called_out
    }
}
