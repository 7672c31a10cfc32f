//! What a `#[table]` attribute says.

use super::joins::Joins;
use crate::machine::code::Next;
use crate::site::Site;

/// A tabled relation.
pub struct Table {
    pub clauses: Next,
    /// Calls the table again with the same registers, and takes no step.
    pub again: Next,
    pub policy: Policy,
    pub is_shared: bool,
    /// A call has just those answers of a more general call that fit it. A committed choice would spoil that.
    pub is_logical: bool,
    pub joins: Option<&'static Joins>,
}

/// Which answers are kept. Each number is that of an argument.
#[derive(Clone, Copy)]
pub enum Policy {
    All,
    Min(usize),
    Max(usize),
    /// With a relation between two values and their join.
    Join(usize, fn() -> Next),
}

impl Policy {
    /// The argument that has one value for each value of the others.
    pub(super) fn column(self) -> Option<usize> {
        match self {
            Self::All => None,
            Self::Min(column) | Self::Max(column) | Self::Join(column, _) => Some(column),
        }
    }
}

impl Table {
    pub(super) fn site(&self) -> Option<&'static Site> {
        self.clauses.site
    }

    /// Whether the table of a more general call can answer. The macro cannot tell that of an optimum, but joins can.
    pub(super) fn can_be_filtered(&self) -> bool {
        self.is_logical || self.joins.is_some_and(Joins::are_right)
    }
}
