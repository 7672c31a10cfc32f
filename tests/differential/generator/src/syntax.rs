//! The part of the language that has a translation into Prolog.

use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Int,
    List,
    Pair,
    Tree,
    /// Only in an untyped program.
    Any,
}

/// Variables are numbered within a clause, in the order in which they were made.
pub type Var = usize;

#[derive(Clone)]
pub enum Term {
    Var(Var),
    Any,
    Int(i64),
    Nil,
    Cons(Box<[Term; 2]>),
    Pair(Box<[Term; 2]>),
    /// A variant of `Tree` in a typed program, and a symbol or structure in an untyped one.
    Tree(&'static str, Vec<Term>),
    Arithmetic(char, Box<[Term; 2]>),
    /// `[… for …]`, with the name of an aggregate or without.
    Collect(Box<Term>, Scope, Option<&'static str>),
    /// `Some`, around what `min` or `max` gives.
    Present(Box<Term>),
}

/// Goals whose variables from `first_local` on occur nowhere else.
#[derive(Clone)]
pub struct Scope {
    pub first_local: Var,
    pub goals: Vec<Goal>,
}

#[derive(Clone)]
pub enum Goal {
    Call(String, Vec<Term>),
    Unify(Term, Term),
    Differ(Term, Term),
    Compare(&'static str, Sort, Term, Term),
    Range {
        element: Term,
        start: Term,
        end: Term,
        inclusive: bool,
    },
    In(Term, Term),
    /// `in` over the set of these integers.
    InSet(Term, Vec<i64>),
    Not(Scope),
    Once(Vec<Goal>),
    Or(Vec<Goal>, Vec<Goal>),
    If(Vec<Goal>, Vec<Goal>, Vec<Goal>),
    Cut,
}

#[derive(Clone)]
pub struct Clause {
    pub head: Vec<Term>,
    pub body: Vec<Goal>,
}

#[derive(Clone)]
pub struct Relation {
    pub name: String,
    pub sorts: Vec<Sort>,
    pub table: Option<Table>,
    pub clauses: Vec<Clause>,
}

/// Those that merge do so in the last argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Plain,
    Shared,
    Unstratified,
    Min,
    Max,
    /// By the bitwise or.
    Join,
}

/// A conjunction of calls. Its answer is the list of its variables, which count from 0.
pub struct Query {
    pub variables: usize,
    pub calls: Vec<(String, Vec<Term>)>,
}

/// A relation that a query may call.
#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub sorts: Vec<Sort>,
}

impl Relation {
    pub(crate) fn entry(&self) -> Entry {
        Entry { name: self.name.clone(), sorts: self.sorts.clone() }
    }
}

pub struct Program {
    pub name: String,
    pub typed: bool,
    /// Its comparisons may meet terms that have no order.
    pub is_mixed: bool,
    pub rust: String,
    pub prolog: String,
    pub entries: Vec<Entry>,
    pub queries: Vec<Query>,
    pub features: BTreeSet<&'static str>,
}

impl Term {
    pub(crate) fn cons(head: Self, tail: Self) -> Self {
        Self::Cons(Box::new([head, tail]))
    }

    pub fn has_variables(&self) -> bool {
        let mut found = false;
        self.visit(&mut |node| found |= matches!(node, Node::Term(Self::Var(_))));
        found
    }

    pub(crate) fn visit(&self, see: &mut dyn FnMut(Node<'_>)) {
        see(Node::Term(self));
        match self {
            Self::Var(_) | Self::Any | Self::Int(_) | Self::Nil => {}
            Self::Cons(parts) | Self::Pair(parts) | Self::Arithmetic(_, parts) => {
                parts.iter().for_each(|part| part.visit(see));
            }
            Self::Tree(_, parts) => parts.iter().for_each(|part| part.visit(see)),
            Self::Present(term) => term.visit(see),
            Self::Collect(template, scope, _) => {
                template.visit(see);
                scope.goals.iter().for_each(|goal| goal.visit(see));
            }
        }
    }
}

pub enum Node<'a> {
    Term(&'a Term),
    Goal(&'a Goal),
}

impl Goal {
    pub fn visit(&self, see: &mut dyn FnMut(Node<'_>)) {
        see(Node::Goal(self));
        match self {
            Self::Call(_, args) => args.iter().for_each(|arg| arg.visit(see)),
            Self::Unify(a, b) | Self::Differ(a, b) | Self::Compare(_, _, a, b) | Self::In(a, b) => {
                [a, b].iter().for_each(|term| term.visit(see));
            }
            Self::InSet(element, _) => element.visit(see),
            Self::Range { element, start, end, .. } => [element, start, end].iter().for_each(|term| term.visit(see)),
            Self::Not(Scope { goals, .. }) | Self::Once(goals) => goals.iter().for_each(|goal| goal.visit(see)),
            Self::Or(a, b) => a.iter().chain(b).for_each(|goal| goal.visit(see)),
            Self::If(a, b, c) => a.iter().chain(b).chain(c).for_each(|goal| goal.visit(see)),
            Self::Cut => {}
        }
    }
}

/// The forms that `relations` use.
pub fn features(relations: &[Relation]) -> BTreeSet<&'static str> {
    let mut found = BTreeSet::new();
    let mut see = |node: Node<'_>| {
        found.insert(match node {
            Node::Term(Term::Cons(_)) => "list",
            Node::Term(Term::Tree(..) | Term::Pair(_)) => "structure",
            Node::Term(Term::Arithmetic(..)) => "arithmetic",
            Node::Term(Term::Collect(_, _, method)) => method.map_or("for", |_| "aggregate"),
            Node::Term(_) => return,
            Node::Goal(Goal::Call(..)) => "call",
            Node::Goal(Goal::Unify(..)) => "==",
            Node::Goal(Goal::Differ(..)) => "!=",
            Node::Goal(Goal::Compare(..)) => "comparison",
            Node::Goal(Goal::Range { .. } | Goal::In(..)) => "in",
            Node::Goal(Goal::InSet(..)) => "set",
            Node::Goal(Goal::Not(_)) => "not",
            Node::Goal(Goal::Once(_)) => "once",
            Node::Goal(Goal::Or(..)) => "|",
            Node::Goal(Goal::If(..)) => "if",
            Node::Goal(Goal::Cut) => "cut",
        });
    };
    for clause in relations.iter().flat_map(|relation| &relation.clauses) {
        clause.head.iter().for_each(|term| term.visit(&mut see));
        clause.body.iter().for_each(|goal| goal.visit(&mut see));
    }
    found
}

pub fn commas<T>(items: impl IntoIterator<Item = T>, write: impl FnMut(T) -> String) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(", ")
}
