//! Branches: the alternatives that a strategy holds, and the machines that run them.

mod fork;
pub(crate) mod thread;
mod versions;

pub(super) use self::fork::Branches;
