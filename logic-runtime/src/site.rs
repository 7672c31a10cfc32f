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
    pub(crate) kind: SiteKind,
    /// It is a relation that can call itself, and has no table.
    pub(crate) is_recursive: bool,
    is_in_library: bool,
    ticket: Ticket,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteKind {
    Plain,
    /// Arithmetic whose value only the expression or comparison around it can see.
    Operand,
    /// `not`.
    Negation,
    /// `[… for …]` or `refute`.
    Gathering,
    /// Tokens in a grammar rule, of which the first is no variable.
    Tokens,
    Nonterminal,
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
        Self {
            relation,
            file,
            line,
            text,
            inputs,
            holes,
            kind: SiteKind::Plain,
            is_recursive: false,
            is_in_library: is_own_source(file),
            ticket: Ticket::new(),
        }
    }

    pub const fn of_kind(mut self, kind: SiteKind) -> Self {
        self.kind = kind;
        self
    }

    pub const fn recursive(mut self) -> Self {
        self.is_recursive = true;
        self
    }

    /// Whether it is in this crate, and so means nothing to a user.
    pub(crate) fn is_in_library(&self) -> bool {
        self.is_in_library
    }

    /// Whether this goal's text has a call of `relation`.
    pub(crate) fn calls(&self, relation: &str) -> bool {
        let names = self.text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
        names.filter_map(|name| name.strip_suffix('(')).any(|name| name == relation)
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

/// Whether `file` is in one of this crate's two folders that have sites.
const fn is_own_source(file: &str) -> bool {
    let (file, this_file) = (file.as_bytes(), file!().as_bytes());
    let (sources, _) = this_file.split_at(this_file.len() - "site.rs".len());
    match after(file, sources) {
        Some(path) => after(path, b"library").is_some() || after(path, b"machine").is_some(),
        None => false,
    }
}

/// `strip_prefix`, which is not `const`.
const fn after<'a>(text: &'a [u8], prefix: &[u8]) -> Option<&'a [u8]> {
    let mut at = 0;
    while at < prefix.len() {
        if at == text.len() || text[at] != prefix[at] {
            return None;
        }
        at += 1;
    }
    Some(text.split_at(at).1)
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
