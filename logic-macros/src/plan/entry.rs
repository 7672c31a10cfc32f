//! What the runtime is told of a procedure and of the places in it.

use proc_macro2::Span;

use super::pattern::SiteId;
use crate::report::location;
use crate::syntax::{Declaration, Kind};

/// How a procedure is entered.
#[derive(Clone, Copy)]
pub struct Entry {
    pub arity: usize,
    pub role: Role,
    pub site: SiteId,
    /// It is a helper that does a whole goal of its clause, which `why_not!` can blame.
    pub is_goal: bool,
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
    pub kind: SiteKind,
    pub is_recursive: bool,
}

/// The runtime's `SiteKind`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum SiteKind {
    Plain,
    Operand,
    Negation,
    Gathering,
    Tokens,
    Nonterminal,
}

/// The runtime's `Role`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Relation,
    Function,
    Facts,
    Lambda,
    QueryLambda,
    Goal,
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
        Self {
            file,
            line,
            text: String::new(),
            inputs: Vec::new(),
            holes: Vec::new(),
            kind: SiteKind::Plain,
            is_recursive: false,
        }
    }

    pub fn of_relation(declaration: &Declaration) -> Self {
        let kind = if declaration.kind == Kind::Grammar { SiteKind::Nonterminal } else { SiteKind::Plain };
        Self {
            kind,
            is_recursive: declaration.options.is_recursive && !declaration.is_tabled(),
            ..Self::at(declaration.name.span())
        }
    }
}
