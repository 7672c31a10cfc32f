//! Finite domains.
//!
//! A watched variable can have a `domain`, and arithmetic on such variables becomes a `propagator` of one of the `kinds`. Both are records on
//! the heap, so they backtrack, fork and are collected as any term is. A new propagator, and a variable that was bound,
//! are woken like goals. At the next jump the `solver` runs all that is due until nothing changes, and only then binds the
//! variables that have one value left. So no goal sees a value that narrowing rules out.
//!
//! Narrowing is over the mathematical integers. Where a result may not fit its type, the ordinary checked operation waits too.

mod arithmetic;
mod closing;
mod domain;
mod gaps;
mod kinds;
mod label;
mod narrow;
mod posting;
mod propagator;
pub(crate) mod relations;
mod solver;
mod sum;
mod variables;
mod wide;

pub(crate) use self::label::{LABEL, LABEL_IN_ORDER};
pub use self::variables::WITHIN;

/// What the solver keeps outside the heap. None of it needs undoing.
#[derive(Clone, Default)]
pub(super) struct Workspace {
    news: posting::News,
    agenda: solver::Agenda,
}
