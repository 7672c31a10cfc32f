//! Why some goals have no answer.

mod display;
mod dot;
#[cfg(feature = "serde")]
mod serialize;
mod trimming;

use std::fmt;

use crate::proof::{Proof, Statement};
use crate::value::term::Term;

/// How one goal of a [`Failure`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FailureKind {
    /// A call. It has a cause for each clause whose head matched, or none if no head did.
    Call,
    /// A call of a `facts` relation that no row matches.
    Fact,
    /// A tabled call whose table was filled earlier, and has no answer for it.
    Table,
    /// A tabled call that is already being worked on further up.
    Cycle,
    /// `not g`, where `g` holds. [`Failure::proofs`] says how.
    Negation,
    /// Any other goal, such as a comparison, a unification or a Rust block.
    Test,
    /// A goal that had been waiting, or a constraint, which refused a value.
    Constraint,
    /// The root of a query that did not fail in just one goal.
    Query,
}

/// How far a grammar got in its input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expectation {
    /// How many tokens were read.
    pub position: usize,
    /// What could have come there: tokens as they are written in the rules, the names of nonterminals, or "the end".
    pub expected: Vec<String>,
    /// The token there, unless the input ends.
    pub found: Option<Term>,
}

/// The tree of goals that kept a query from having an answer, from [`why_not!`](crate::why_not).
///
/// Below a call stands, for each clause whose head matched, the furthest goal that failed, with its values at the first
/// time that it did. Each branch of a `|` or an `if` counts as a clause. The middle of a deep recursion is left out, so the
/// tree stays small whatever the size of the search.
///
/// It displays as an indented tree of at most 60 lines. `{:#}` shows all.
#[derive(Clone)]
pub struct Failure {
    pub(crate) kind: FailureKind,
    statement: Statement,
    /// For a goal that is no call, what each of the statement's arguments is called in it.
    names: Vec<&'static str>,
    /// A file and a line, once the clause around it has failed too.
    pub(crate) place: Option<(&'static str, u32)>,
    pub(crate) repeats: u64,
    omitted: u64,
    causes: Vec<Self>,
    pub(crate) proofs: Vec<Proof>,
    pub(crate) expectation: Option<Expectation>,
    /// The goals in this tree, and on its longest path.
    size: usize,
    height: usize,
}

impl Failure {
    pub(crate) fn new(kind: FailureKind, statement: Statement, names: Vec<&'static str>, causes: Vec<Self>) -> Self {
        let (place, proofs, expectation) = Default::default();
        let mut failure = Self {
            kind,
            statement,
            names,
            place,
            repeats: 0,
            omitted: 0,
            causes,
            proofs,
            expectation,
            size: 1,
            height: 1,
        };
        failure.trim();
        failure
    }

    /// How this goal failed.
    #[must_use]
    pub fn kind(&self) -> FailureKind {
        self.kind
    }

    /// A call with its arguments, or another goal as it is written and then with its values: `age >= 18, with age = 17`.
    #[must_use]
    pub fn goal(&self) -> String {
        if self.statement.site.text.is_empty() {
            return self.statement.to_string();
        }
        let values = self.names.iter().zip(self.arguments()).map(|(name, value)| (name, value.to_string()));
        let values = Vec::from_iter(
            values.filter(|(name, value)| **name != value).map(|(name, value)| format!("{name} = {value}")),
        );
        let text = self.statement.site.text;
        if values.is_empty() { text.to_owned() } else { format!("{text}, with {}", values.join(", ")) }
    }

    /// The relation, function or nonterminal that was called. `None` if the goal is no call.
    #[must_use]
    pub fn relation(&self) -> Option<&str> {
        let site = self.statement.site;
        (site.text.is_empty() && !site.relation.is_empty()).then_some(site.relation)
    }

    /// The arguments of a call as it was made, or the values that another goal read. Large ones end in `…`.
    #[must_use]
    pub fn arguments(&self) -> &[Term] {
        &self.statement.arguments
    }

    /// The file of the clause in which this goal stands.
    #[must_use]
    pub fn file(&self) -> &str {
        self.place.map_or(self.statement.site.file, |(file, _)| file)
    }

    /// The line of that clause, or of the query. For a goal that had been waiting, it is that of the goal.
    #[must_use]
    pub fn line(&self) -> u32 {
        self.place.map_or(self.statement.site.line, |(_, line)| line)
    }

    /// How many more times the search failed at this goal, with other values.
    #[must_use]
    pub fn repeats(&self) -> u64 {
        self.repeats
    }

    /// How many calls are left out between this goal and the one above it.
    #[must_use]
    pub fn omitted(&self) -> u64 {
        self.omitted
    }

    /// The goals that made this one fail, in the order of their clauses.
    #[must_use]
    pub fn causes(&self) -> &[Self] {
        &self.causes
    }

    /// For `not g`, the proof of each call in `g`.
    #[must_use]
    pub fn proofs(&self) -> &[Proof] {
        &self.proofs
    }

    /// How far the first grammar got that failed in this tree.
    #[must_use]
    pub fn expectation(&self) -> Option<&Expectation> {
        self.walk().find_map(|(_, failure)| failure.expectation.as_ref())
    }

    /// This goal and all below it, each before its causes, with its depth from 0.
    pub fn walk(&self) -> impl Iterator<Item = (usize, &Self)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, failure) = pending.pop()?;
            pending.extend(failure.causes.iter().rev().map(|cause| (depth + 1, cause)));
            Some((depth, failure))
        })
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
