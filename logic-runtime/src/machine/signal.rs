//! How direct code calls and is called.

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

/// Gives a closure the type of a `Rest`. Only as an argument can a closure have attributes.
#[inline(always)]
pub fn as_rest<F: FnMut(&mut Machine) -> Signal>(rest: F) -> F {
    rest
}
