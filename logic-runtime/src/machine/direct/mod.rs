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
mod holes;
mod rows;
mod stack;
mod testing;
mod unwind;

pub use self::testing::{Trial, forced_hand_overs, with_trial};

#[derive(Default)]
pub(super) struct Direct {
    stack_end: stack::StackEnd,
    /// General code is running on behalf of direct code, whose words no collection would find.
    is_called_out: bool,
    backoff: backoff::Backoff,
    /// The steps that had been taken when arguments were last walked, to see whether a call fits.
    last_walk: u64,
    unwinding: unwind::Unwinding,
    obstacles: testing::Obstacles,
}

impl Direct {
    /// Prepares for a query. The last may have ended with a panic in a Rust block.
    pub(super) fn begin(&mut self) {
        (self.is_called_out, self.last_walk) = (false, 0);
        self.backoff = backoff::Backoff::default();
        self.obstacles = testing::Obstacles::current();
    }

    pub(super) fn is_called_out(&self) -> bool {
        self.is_called_out
    }
}
