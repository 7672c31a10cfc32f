//! Watching a query run.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use crate::proof::{Statement, indent};
use crate::value::term::Term;

pub(crate) type Listener = Rc<RefCell<dyn FnMut(&TraceEvent)>>;

/// What happened to a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Port {
    /// It began.
    Call,
    /// It found an answer.
    Exit,
    /// The search came back to it for another answer.
    Redo,
    /// It has no more answers.
    Fail,
}

/// One line of a [`trace`](crate::Answers::trace). It displays indented by its depth.
#[derive(Clone)]
pub struct TraceEvent {
    pub(crate) port: Port,
    pub(crate) depth: usize,
    pub(crate) statement: Statement,
}

impl TraceEvent {
    /// What happened.
    #[must_use]
    pub fn port(&self) -> Port {
        self.port
    }

    /// How many calls this one is inside.
    #[must_use]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The name of the relation, function or nonterminal.
    #[must_use]
    pub fn relation(&self) -> &str {
        self.statement.site.relation
    }

    /// The arguments: as answered for `Exit`, and otherwise as called. Large ones end in `…`.
    #[must_use]
    pub fn arguments(&self) -> &[Term] {
        &self.statement.arguments
    }
}

impl fmt::Display for TraceEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let port = match self.port {
            Port::Call => "call",
            Port::Exit => "exit",
            Port::Redo => "redo",
            Port::Fail => "fail",
        };
        indent(f, self.depth)?;
        write!(f, "{port} {}", self.statement)
    }
}

impl fmt::Debug for TraceEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
