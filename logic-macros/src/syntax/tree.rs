//! The syntax tree of clauses and queries.

use std::ops::Range;

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Lit, Member, Path, Type};

use super::Declaration;
use crate::report::Extent;

/// An index into a clause's variables. Set by `scope`.
pub type VarId = usize;

/// Names a witness through which the code that runs learns a type from the code that is only
/// type-checked. Unique within a relation. Set by `scope`.
pub type Slot = usize;

pub struct Block {
    pub definitions: Vec<Definition>,
}

pub struct Definition {
    pub declaration: Declaration,
    pub clauses: Vec<Clause>,
}

pub struct Clause {
    pub name: Ident,
    /// After `grammar`, with the input and the rest.
    pub args: Vec<Term>,
    pub form: Form,
    pub body: Goal,
    pub allow_unreachable: bool,
    /// It is written on the line of a rule before it, whose `;` this is and may have meant "or".
    pub after_semicolon: Option<Span>,
    /// It is the valid part of something that has been reported, and gets no more advice.
    pub blamed: bool,
    pub variables: Vec<Variable>,
    pub slots: Range<Slot>,
}

pub enum Form {
    Rule,
    Equation(Term),
    Grammar,
}

pub struct Query {
    pub facts: Option<TokenStream>,
    pub parameters: Vec<(Var, Option<Type>)>,
    /// Its arguments are the parameters, and then the captured values.
    pub clause: Clause,
}

pub struct Variable {
    pub name: Ident,
    /// These two are as for `Var`.
    pub suffix: TokenStream,
    pub was_block: bool,
    pub origin: Origin,
    /// In a term, or free in a Rust block.
    pub occurrences: usize,
    pub annotation: Option<Type>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Named,
    Wildcard,
    QueryParameter,
    /// One use of a Rust variable in a query. The slot has its type there.
    Captured(Slot),
}

#[derive(Clone)]
pub struct Var {
    pub name: Ident,
    pub id: VarId,
    /// What follows the name of a Rust variable that a query captures a part of, as in `request.user`.
    pub suffix: TokenStream,
    /// It was a block, whose value is captured and not its place.
    pub was_block: bool,
}

impl Var {
    pub fn new(name: Ident) -> Self {
        Self { name, id: 0, suffix: TokenStream::new(), was_block: false }
    }
}

pub struct Term {
    pub kind: TermKind,
    pub extent: Extent,
}

pub enum TermKind {
    Var(Var),
    /// The value, and its tokens with their sign.
    Integer(Integer, Number),
    Float(Float, Number, Slot),
    Char(char),
    Bool(bool),
    String(String, Slot),
    List(Vec<Term>, Option<Box<Term>>),
    Tuple(Vec<Term>),
    Builtin(Builtin, Vec<Term>),
    Constructor(Constructor),
    Symbol(String, Vec<Term>),
    /// One or two operands. Directly nested operations share a slot.
    Arithmetic(Operator, Vec<Term>, Slot),
    Annotated(Box<Term>, Box<Type>),
    Rust(RustBlock),
    /// With an aggregate, the slot has the type of the elements.
    Collect(Box<Term>, Box<Goal>, Option<(Aggregate, Slot)>),
    Call(Call),
    Partial(Call),
    If(Box<Goal>, Box<Term>, Box<Term>),
    Lambda(Vec<Term>, Box<Goal>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Integer {
    pub is_negative: bool,
    pub magnitude: u128,
}

/// A literal as each float type would round it.
#[derive(Clone, Copy, PartialEq)]
pub struct Float {
    pub single: f32,
    pub double: f64,
}

pub struct Number {
    pub minus: Option<Span>,
    pub literal: Lit,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Builtin {
    None,
    Some,
    Ok,
    Err,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Neg,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Comparison {
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Aggregate {
    Count,
    Sum,
    Min,
    Max,
}

impl Aggregate {
    pub const ALL: [Self; 4] = [Self::Count, Self::Sum, Self::Min, Self::Max];

    pub fn name(self) -> &'static str {
        ["count", "sum", "min", "max"][self as usize]
    }
}

pub struct Constructor {
    pub path: Path,
    pub style: Style,
    pub members: Vec<Member>,
    pub fields: Vec<Term>,
    /// It ends in `..`.
    pub open: bool,
    pub slot: Slot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Unit,
    Tuple,
    Named,
}

pub struct RustBlock {
    pub group: proc_macro2::Group,
    /// Its free names. After `scope`, those that are variables, each with the slot of its type.
    pub reads: Vec<(Var, Slot)>,
    /// Those of them that it reads only if some macro formats a string.
    pub doubtful: Vec<Ident>,
    /// Those of them that are strings, and that it is sure not to move. Set by `borrow`.
    pub borrowed: Vec<VarId>,
    /// In a query, the variable or field that it only copies, with the call that does so.
    pub copied: Option<Box<Var>>,
    /// The type of its value, or of its elements.
    pub slot: Slot,
}

pub struct Call {
    pub path: Path,
    /// Set by `scope` if the path is a variable.
    pub variable: Option<Var>,
    pub args: Vec<Term>,
    /// Its last two arguments are a grammar rule's input and rest.
    pub nonterminal: bool,
    /// Set by `check` if this block declares the callee, whose kind and arity rustc then need not check.
    /// Not if the callee `minds_call_types`.
    pub is_checked: bool,
    pub slot: Slot,
}

pub struct Goal {
    pub kind: GoalKind,
    pub extent: Extent,
}

pub enum GoalKind {
    /// Never directly nested. `true` is the empty one.
    And(Vec<Goal>),
    /// `false` is the empty one.
    Or(Vec<Goal>),
    Cut,
    Call(Call),
    Unify(Term, Term),
    Differ(Term, Term),
    Compare(Comparison, Term, Term, Slot),
    Range {
        element: Term,
        start: Term,
        end: Option<Term>,
        inclusive: bool,
        /// It is `within`, and not `in`.
        is_domain: bool,
        slot: Slot,
    },
    /// The elements of a list, or of a Rust block's iterable.
    In(Term, Term),
    Rust(RustBlock),
    Not(Box<Goal>),
    Once(Box<Goal>),
    Refute(Box<Goal>),
    If(Box<Goal>, Box<Goal>, Option<Box<Goal>>),
    Assume(Call, Box<Goal>),
    /// Only in a grammar rule, until `grammar` has run.
    Tokens(Vec<Term>),
}

impl Constructor {
    pub fn variant(&self) -> &Ident {
        &self.path.segments[self.path.segments.len() - 1].ident
    }
}

impl Call {
    /// The callee's name, if it could be one that this block declares.
    pub fn local_name(&self) -> Option<&Ident> {
        self.path.get_ident().filter(|_| self.variable.is_none())
    }

    /// The arguments that the user wrote.
    pub fn written_args(&self) -> &[Term] {
        &self.args[..self.args.len() - 2 * usize::from(self.nonterminal)]
    }
}

impl Term {
    pub fn var(name: Ident) -> Self {
        Self { extent: name.span().into(), kind: TermKind::Var(Var::new(name)) }
    }

    /// Without its type annotations.
    pub fn bare(&self) -> &Self {
        match &self.kind {
            TermKind::Annotated(inner, _) => inner.bare(),
            _ => self,
        }
    }

    pub fn as_var(&self) -> Option<&Var> {
        if let TermKind::Var(var) = &self.bare().kind { Some(var) } else { None }
    }

    /// Whether this very node needs more than unification.
    pub fn is_computed(&self) -> bool {
        use TermKind::{Arithmetic, Call, Collect, If, Rust};
        matches!(self.kind, Arithmetic(..) | Rust(_) | Collect(..) | Call(_) | If(..))
    }
}

impl Goal {
    pub fn and(goals: Vec<Self>, extent: Extent) -> Self {
        let flatten = |goal: Self| if let GoalKind::And(inner) = goal.kind { inner } else { vec![goal] };
        let mut goals: Vec<Self> = goals.into_iter().flat_map(flatten).collect();
        if goals.len() == 1 { goals.remove(0) } else { Self { kind: GoalKind::And(goals), extent } }
    }

    /// The goals of a conjunction, or this one.
    pub fn conjuncts(&self) -> &[Self] {
        if let GoalKind::And(goals) = &self.kind { goals } else { std::slice::from_ref(self) }
    }
}

impl Clause {
    pub fn new(name: Ident, args: Vec<Term>, form: Form, body: Goal) -> Self {
        Self {
            name,
            args,
            form,
            body,
            allow_unreachable: false,
            after_semicolon: None,
            blamed: false,
            variables: Vec::new(),
            slots: 0..0,
        }
    }

    pub fn result(&self) -> Option<&Term> {
        if let Form::Equation(result) = &self.form { Some(result) } else { None }
    }

    pub fn cuts(&self) -> bool {
        self.body.conjuncts().iter().any(|goal| matches!(goal.kind, GoalKind::Cut))
    }
}
