//! Constraints: goals that need not be decided by the time of an answer.
//!
//! Answers, bags and tables ask `pending` what is still undecided, and know no kind of constraint.

mod differ;
mod exclude;
mod pending;

pub use self::exclude::REFUTED;

/// What a query has constrained so far.
#[derive(Clone, Default)]
pub(super) struct Constraints {
    /// Until this is set, no term need be searched for one.
    has_any: bool,
}
