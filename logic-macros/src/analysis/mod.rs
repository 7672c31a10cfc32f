//! What can be known of a block without its types.

pub mod checks;
mod graph;
