//! Why an answer holds.

pub(crate) mod dot;
#[cfg(feature = "serde")]
mod serialize;

use std::fmt;
use std::sync::Arc;

use crate::hashing::Set;
use crate::site::Site;
use crate::value::term::Term;

/// A goal with the values of its arguments.
#[derive(Clone)]
pub(crate) struct Statement {
    pub(crate) site: &'static Site,
    pub(crate) is_function: bool,
    pub(crate) arguments: Vec<Term>,
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Site { relation, text, holes, inputs, .. } = *self.site;
        if !text.is_empty() {
            let mut from = 0;
            for &(at, input) in holes {
                write!(f, "{}{}", &text[from..at], self.arguments[input])?;
                from = at + inputs[input].len();
            }
            return f.write_str(&text[from..]);
        }
        if relation.is_empty() {
            return f.write_str("query");
        }
        let (arguments, result) = self.arguments.split_at(self.arguments.len() - usize::from(self.is_function));
        write!(f, "{relation}(")?;
        for (index, argument) in arguments.iter().enumerate() {
            write!(f, "{}{argument}", if index > 0 { ", " } else { "" })?;
        }
        f.write_str(")")?;
        result.iter().try_for_each(|result| write!(f, " = {result}"))
    }
}

/// How one goal of a [`Proof`] was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProofKind {
    /// By `not` or `refute`.
    Negation,
    /// By `[… for …]`.
    Collection,
    /// By `assume`. Its premises are the goals proved under the assumption.
    Assumption,
    /// By a clause or a grammar rule.
    Clause,
    /// By an equation of a function.
    Equation,
    /// By a row of the `Facts` store.
    Fact,
    /// By a fact that an enclosing `assume` added.
    Assumed,
    /// By an answer in a table. Its premises are those that first derived it.
    Table,
    /// The root of a query that is not just one goal.
    Query,
}

impl ProofKind {
    /// The kinds that generated code notes, by discriminant.
    pub(crate) const NOTED: [Self; 3] = [Self::Negation, Self::Collection, Self::Assumption];

    fn remark(self) -> &'static str {
        match self {
            Self::Fact => "fact, ",
            Self::Assumed => "assumed, ",
            Self::Table => "tabled, ",
            _ => "",
        }
    }
}

/// The tree of goals that prove one answer of [`explain!`](crate::explain).
///
/// It displays as an indented tree, one goal on a line, with its final bindings and the place of
/// the clause that proved it. Unifications, comparisons and Rust blocks have no line of their own.
/// A subtree that tabled answers share is shown once, and after that marked "as above".
/// Cloning is cheap, and no operation on it recurses.
#[derive(Clone)]
pub struct Proof(Arc<Node>);

struct Node {
    kind: ProofKind,
    statement: Statement,
    line: u32,
    premises: Vec<Proof>,
}

/// Deeper lines show their depth as a number, or the output would be quadratic.
const MAX_INDENT: usize = 40;

impl Proof {
    pub(crate) fn new(kind: ProofKind, statement: Statement, line: u32, premises: Vec<Self>) -> Self {
        Self(Arc::new(Node { kind, statement, line, premises }))
    }

    /// How this goal was proved.
    #[must_use]
    pub fn kind(&self) -> ProofKind {
        self.0.kind
    }

    /// The goal in source syntax, with its final bindings.
    #[must_use]
    pub fn goal(&self) -> String {
        self.0.statement.to_string()
    }

    /// The relation, function or nonterminal that was called. `None` if the goal is no call.
    #[must_use]
    pub fn relation(&self) -> Option<&str> {
        let site = self.0.statement.site;
        (site.text.is_empty() && !site.relation.is_empty()).then_some(site.relation)
    }

    /// The final arguments of a call, with a function's result last. For another goal, the values
    /// of the variables that it shares with its clause.
    #[must_use]
    pub fn arguments(&self) -> &[Term] {
        &self.0.statement.arguments
    }

    /// The file of the clause that proved this goal.
    #[must_use]
    pub fn file(&self) -> &str {
        self.0.statement.site.file
    }

    /// The line of that clause; for a fact or an assumed fact, of the relation's declaration.
    #[must_use]
    pub fn line(&self) -> u32 {
        self.0.line
    }

    /// The proofs that this one rests on, in the order in which they ran.
    #[must_use]
    pub fn premises(&self) -> &[Self] {
        &self.0.premises
    }

    /// This proof and all below it, each before its premises, with its depth from 0.
    ///
    /// A proof that tabled answers share comes at each use, so this can be exponentially long.
    pub fn walk(&self) -> impl Iterator<Item = (usize, &Self)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, proof) = pending.pop()?;
            pending.extend(proof.premises().iter().rev().map(|premise| (depth + 1, premise)));
            Some((depth, proof))
        })
    }

    fn source(&self) -> String {
        format!("{}{}:{}", self.kind().remark(), self.file(), self.line())
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Tabled answers share their premises, which in full would be exponential.
        let (mut shown, mut pending) = (Set::default(), vec![(0, self)]);
        while let Some((depth, proof)) = pending.pop() {
            f.write_str(if depth > 0 { "\n" } else { "" })?;
            indent(f, depth)?;
            write!(f, "{}  [{}]", proof.0.statement, proof.source())?;
            if proof.premises().is_empty() || shown.insert(Arc::as_ptr(&proof.0).addr()) {
                pending.extend(proof.premises().iter().rev().map(|premise| (depth + 1, premise)));
            } else {
                f.write_str(" as above")?;
            }
        }
        Ok(())
    }
}

pub(crate) fn indent(f: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
    write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
    if depth > MAX_INDENT { write!(f, "({depth}) ") } else { Ok(()) }
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.premises);
        while let Some(proof) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(proof.0) {
                orphans.append(&mut node.premises);
            }
        }
    }
}
