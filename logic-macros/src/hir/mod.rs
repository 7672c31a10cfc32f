//! A whole block in the form that is analysed and planned.
//!
//! Names are resolved, and a grammar rule or an equation is a clause with more arguments. Control is
//! still nested, and an arithmetic expression is still one term. Every part points to its source.

pub mod borrow;
mod goals;
pub mod grammar;
mod lower;
#[cfg(test)]
pub mod print;
pub mod scope;
mod terms;

pub use self::lower::{block, query};
use crate::syntax::{
    self, Aggregate, Builtin, Comparison, Declaration, Float, Integer, Node, Operator, RustBlock, Slot, VarId,
};

/// An index into a block's procedures.
pub type ProcedureId = usize;

pub struct Block<'a> {
    pub source: &'a syntax::Block,
    pub procedures: Vec<Procedure<'a>>,
}

pub struct Procedure<'a> {
    pub declaration: &'a Declaration,
    /// One for each of `clauses`.
    pub sources: &'a [syntax::Clause],
    pub clauses: Vec<Clause<'a>>,
}

pub struct Clause<'a> {
    pub source: &'a syntax::Clause,
    /// How many variables it has. Those after the source's are temporaries.
    pub variables: usize,
    pub parameters: Vec<VarId>,
    /// What the parameters are unified with. It computes nothing, and leaves a function's result to the body.
    pub head: Vec<Term<'a>>,
    /// The goals before its first cut, if it has one.
    pub guard: Option<Vec<Goal<'a>>>,
    pub body: Vec<Goal<'a>>,
}

pub struct Term<'a> {
    pub kind: TermKind<'a>,
    pub source: &'a syntax::Term,
}

/// The parts of a term are computed from left to right, before the goal that has it.
pub enum TermKind<'a> {
    Var(VarId),
    /// A `_` in a disequality.
    Universal,
    Literal(Literal<'a>),
    /// Has at least one element.
    List(Vec<Term<'a>>, Box<Term<'a>>),
    Structure(Functor<'a>, Vec<Term<'a>>),
    Partial(Call<'a>),
    Lambda(Lambda<'a>),
    /// One or two operands.
    Arithmetic(Operator, Vec<Term<'a>>, Slot),
    /// A new variable, and the goals that give it its value.
    Computed(VarId, Vec<Goal<'a>>),
}

#[derive(Clone, Copy)]
pub enum Literal<'a> {
    Nil,
    Unit,
    Bool(bool),
    Char(char),
    Integer(Integer),
    Float(Float, Slot),
    String(&'a str, Slot),
}

#[derive(Clone, Copy)]
pub enum Functor<'a> {
    Tuple,
    Builtin(Builtin),
    Symbol(&'a str),
    Constructor(&'a syntax::Constructor, Rest),
}

/// What the fields are that a constructor leaves out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    None,
    Fresh,
    Universal,
}

pub struct Lambda<'a> {
    pub parameters: Vec<VarId>,
    /// What it shares is what it captures.
    pub body: Scope<'a>,
}

/// Goals, and the variables that they share with the rest of their clause.
pub struct Scope<'a> {
    pub shared: Vec<VarId>,
    pub goals: Vec<Goal<'a>>,
}

pub struct Goal<'a> {
    pub kind: GoalKind<'a>,
    pub source: Node<'a>,
}

pub enum GoalKind<'a> {
    Fail,
    /// The second term is computed first.
    Unify(Term<'a>, Term<'a>),
    Differ(Term<'a>, Term<'a>),
    Compare(Comparison, [Term<'a>; 2]),
    Range(Box<Range<'a>>),
    /// An element, and a list, set or map.
    In(Term<'a>, Term<'a>),
    Rust(&'a RustBlock, Yield<'a>),
    Call(Call<'a>),
    Or {
        shared: Vec<VarId>,
        branches: Vec<Vec<Goal<'a>>>,
    },
    If {
        shared: Vec<VarId>,
        arms: Vec<Arm<'a>>,
        otherwise: Vec<Goal<'a>>,
    },
    Once(Scope<'a>),
    Not(Scope<'a>),
    Refute(Scope<'a>),
    Collect(Box<Collection<'a>>),
    Assume(Call<'a>, Scope<'a>),
}

pub struct Collection<'a> {
    pub scope: Scope<'a>,
    pub template: Term<'a>,
    pub aggregate: Option<(Aggregate, Slot)>,
    pub result: Term<'a>,
}

pub struct Range<'a> {
    pub element: Term<'a>,
    pub start: Term<'a>,
    pub end: Option<Term<'a>>,
    pub is_inclusive: bool,
    /// It is `within`, which makes no choice.
    pub is_domain: bool,
    pub slot: Slot,
}

/// What a Rust block gives.
pub enum Yield<'a> {
    Test,
    Value(Term<'a>),
    Items(Term<'a>),
}

pub struct Arm<'a> {
    pub condition: Vec<Goal<'a>>,
    pub then: Vec<Goal<'a>>,
}

pub struct Call<'a> {
    pub source: &'a syntax::Call,
    pub callee: Callee,
    pub args: Vec<Term<'a>>,
    /// What a function is handed as its last argument. It is computed before the others.
    pub result: Option<Box<Term<'a>>>,
    /// The function's value is needed now, even if it is lazy.
    pub is_needed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Local(ProcedureId),
    /// Only rustc knows what the path names.
    Outside,
    Variable(VarId),
}

impl Term<'_> {
    /// Whether a call that has this as an argument waits for its value. A function may rightly leave its result unbound.
    pub fn is_awaited(&self) -> bool {
        use syntax::TermKind::{Arithmetic, Collect, Rust};
        matches!(self.kind, TermKind::Arithmetic(..) | TermKind::Computed(..))
            && matches!(self.source.kind, Arithmetic(..) | Rust(_) | Collect(..))
    }
}
