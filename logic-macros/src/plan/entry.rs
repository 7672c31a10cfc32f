//! What the runtime is told of a procedure and of the places in it.

use proc_macro2::Span;

use super::pattern::SiteId;
use crate::report::location;

/// How a procedure is entered.
#[derive(Clone, Copy)]
pub struct Entry {
    pub arity: usize,
    pub role: Role,
    pub site: SiteId,
    /// It first waits for this of its first so many arguments.
    pub wait: Option<(Need, usize)>,
}

/// The runtime's `Site`: a place in the source, for errors and proofs.
pub struct Site {
    pub file: String,
    pub line: u32,
    pub text: String,
    pub inputs: Vec<String>,
    pub holes: Vec<(usize, usize)>,
    pub is_operand: bool,
}

/// The runtime's `Role`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Relation,
    Function,
    Facts,
    Lambda,
    QueryLambda,
    Jump,
    Return,
}

#[derive(Clone, Copy, Debug)]
pub enum Need {
    Ground,
    Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Value,
    Test,
    Items,
    /// As `Items`, for an iterator that may borrow from the variables that the block reads.
    LentItems,
}

impl Site {
    /// The site of a whole relation, until it is given a text.
    pub fn at(span: Span) -> Self {
        let (file, line) = location(span);
        Self { file, line, text: String::new(), inputs: Vec::new(), holes: Vec::new(), is_operand: false }
    }
}
