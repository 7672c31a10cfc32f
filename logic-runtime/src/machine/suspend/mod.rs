//! Goals attached to variables: the one mechanism behind waiting, `!=`, domains and lazy calls.
//!
//! Binding a watched variable only queues it. The goals run at the next jump, oldest first.

mod goal;
mod lazy;
mod outsider;
mod supposed;
mod wait;
mod watched;

pub(super) use self::goal::Goal;
pub use self::goal::Need;

/// What a query has suspended so far.
#[derive(Clone, Default)]
pub(super) struct Suspensions {
    has_lazy_calls: bool,
}

impl Suspensions {
    /// Until this is so, no term need be searched for a lazy call.
    #[inline]
    pub(super) fn has_lazy_calls(&self) -> bool {
        self.has_lazy_calls
    }
}
