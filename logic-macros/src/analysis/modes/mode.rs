//! The ways in which something can be called.

use crate::hir::ProcedureId;

pub type ModeId = usize;
pub type ClosureId = usize;

/// What is known of an argument when a call is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Given {
    Ground,
    /// Ground, and this lambda or partial application.
    Relation(ClosureId),
    /// An unbound variable that is in no other argument, and that nothing watches.
    Fresh,
    Unknown,
}

impl Given {
    pub fn is_ground(self) -> bool {
        matches!(self, Self::Ground | Self::Relation(_))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callable {
    Procedure(ProcedureId),
    /// It takes what it captures, and then its parameters.
    Lambda(ClosureId),
}

/// One way to call something.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Mode {
    pub callee: Callable,
    pub args: Vec<Given>,
}
