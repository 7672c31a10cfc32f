//! From tokens to a tree that keeps what the user wrote, and where.

mod declaration;
pub mod depth;
pub mod hygiene;
pub mod parse;
pub mod print;
pub mod rust_block;
mod tree;
mod walk;

pub use self::declaration::*;
pub use self::tree::*;
pub use self::walk::{Node, NodeMut};
