//! Places in users' source, for errors, proofs and traces.

use std::fmt;

use crate::registry::{self, Ticket};

/// A relation, a lambda or one goal.
#[derive(Debug)]
pub struct Site {
    /// The relation that this is, or is written in. Empty in a query.
    pub(crate) relation: &'static str,
    pub(crate) file: &'static str,
    pub(crate) line: u32,
    /// The source of the goal or lambda. Empty for a whole relation.
    pub(crate) text: &'static str,
    /// The source of each value that the goal reads.
    pub(crate) inputs: &'static [&'static str],
    /// Where those values stand in `text`, in order: a byte offset and an index into `inputs`.
    pub(crate) holes: &'static [(usize, usize)],
    /// It is arithmetic whose value only the expression or comparison around it can see.
    pub(crate) is_operand: bool,
    ticket: Ticket,
}

impl Site {
    pub const fn new(
        relation: &'static str,
        file: &'static str,
        line: u32,
        text: &'static str,
        inputs: &'static [&'static str],
        holes: &'static [(usize, usize)],
    ) -> Self {
        Self { relation, file, line, text, inputs, holes, is_operand: false, ticket: Ticket::new() }
    }

    pub const fn operand(mut self) -> Self {
        self.is_operand = true;
        self
    }

    /// How a call of this is displayed.
    pub(crate) fn name(&self) -> &'static str {
        if self.text.is_empty() { self.relation } else { self.text }
    }

    pub(crate) fn number(&'static self) -> u32 {
        let ticket = match self.ticket.get() {
            0 => self.ticket.issue(self.name(), self, |number| u64::from(number) + 1),
            ticket => ticket,
        };
        (ticket - 1) as u32
    }

    pub(crate) fn numbered(number: u32) -> &'static Self {
        registry::item(number)
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.text, self.relation) {
            ("", "") => write!(f, "in the query")?,
            ("", relation) => write!(f, "in `{relation}`")?,
            (text, "") => write!(f, "in `{text}` of the query")?,
            (text, relation) => write!(f, "in `{text}` of `{relation}`")?,
        }
        write!(f, " at {}:{}", self.file, self.line)
    }
}
