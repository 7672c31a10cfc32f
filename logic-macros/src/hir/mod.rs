//! A whole block, with its names resolved.

pub mod grammar;
pub mod scope;
