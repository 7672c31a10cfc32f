//! Branches: the alternatives that a strategy holds, and the machines that run them.

#[cfg(feature = "parallel")]
pub(crate) mod divided;
mod fork;
pub(crate) mod thread;
mod versions;

pub(super) use self::fork::Branches;
