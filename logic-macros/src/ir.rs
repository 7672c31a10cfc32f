//! Clauses with all control made into procedures: what is left is straight-line code.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use syn::Member;

use crate::syntax::{Builtin, Comparison, Float, Integer, Operator, RustBlock, Slot, VarId};

pub type ProcId = usize;
pub type SiteId = usize;

/// What becomes one Rust function: some clauses of a relation, which are procedure 0, and their
/// helpers.
#[derive(Default)]
pub struct Unit<'a> {
    pub procs: Vec<Proc<'a>>,
    /// The first is the relation's.
    pub sites: Vec<Site>,
}

pub struct Site {
    pub file: String,
    pub line: u32,
    pub text: String,
    pub inputs: Vec<String>,
    pub holes: Vec<(usize, usize)>,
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

pub struct Proc<'a> {
    pub arity: usize,
    pub role: Role,
    pub site: SiteId,
    /// It first waits for this of its first so many arguments.
    pub wait: Option<(Need, usize)>,
    pub body: Body<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Need {
    Ground,
    Closed,
}

pub enum Body<'a> {
    Rules(Vec<Rule>),
    /// Takes what the block reads, and then its result or element if it has one.
    Rust(&'a RustBlock, Usage),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Value,
    Test,
    Items,
    /// As `Items`, for an iterator that may borrow from the variables that the block reads.
    LentItems,
}

pub struct Rule {
    pub parameters: Vec<VarId>,
    pub ops: Vec<Op>,
    /// It begins a region, which ends at its `Commit` or by failing.
    pub barrier: bool,
    /// For a user's clause, as opposed to a helper's.
    pub line: Option<u32>,
}

pub enum Op {
    Unify(Pattern, Pattern),
    Differ(Pattern, Pattern),
    Compare(Comparison, [Pattern; 2], SiteId),
    Calculate {
        operator: Operator,
        slot: Slot,
        operands: [Pattern; 2],
        result: VarId,
        site: SiteId,
    },
    Fail,
    Commit,
    OpenBag,
    /// Sets a variable to the list of the unbound variables in some terms.
    Variables(VarId, Vec<Pattern>),
    /// Notes a goal for proofs, with the runtime's `ProofKind`. It covers the rest of the rule.
    Note(&'static str, SiteId, Vec<Pattern>),
    /// Fails if `assume` only asks whether the relation states a fact, which this rule does not.
    Derive,
    /// With `waits`, the call is put off until those computed values are known.
    Call {
        target: Target,
        args: Vec<Pattern>,
        waits: Option<(Vec<VarId>, SiteId)>,
    },
}

#[derive(Clone, Copy)]
pub enum Target {
    Proc(ProcId),
    Item(Slot),
    /// A function's equations or a relation's clauses, even if it is lazy or tabled.
    Equations(Slot),
    /// A static of the runtime.
    Builtin(&'static str),
    /// The relation that is the first argument.
    Value {
        candidates: bool,
        site: SiteId,
    },
    /// The facts assumed about this relation.
    Assumed,
    /// The clauses of this relation that are in the next unit.
    NextPart,
}

#[derive(Clone)]
pub enum Pattern {
    Var(VarId),
    /// A `_` in a disequality.
    Universal,
    Scalar(Scalar),
    /// Has at least one element.
    List(Vec<Pattern>, Box<Pattern>),
    Structure(Header, Vec<Pattern>),
    /// A constructor whose fields rustc puts in order. Those left out are `rest`.
    Record {
        header: Header,
        fields: Vec<(Member, Pattern)>,
        rest: Rest,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    None,
    Fresh,
    Universal,
}

#[derive(Clone)]
pub enum Scalar {
    Nil,
    Unit,
    Bool(bool),
    Char(char),
    Integer(Integer),
    Float(Float, Slot),
    String(String, Slot),
    Symbol(String),
    /// A constructor without fields.
    Key(Header),
    // Arguments for builtins.
    Site(SiteId),
    Numeric(Slot),
    Identity,
}

#[derive(Clone)]
pub enum Header {
    Tuple(usize),
    Compound(String, usize),
    Builtin(Builtin),
    /// The slot has the type, and the name is the variant's.
    Constructor(Slot, Ident),
    Closure(Target, usize),
}

impl Pattern {
    /// A list without its first element.
    pub fn rest_of(elements: &[Self], tail: &Self) -> Self {
        if elements.len() == 1 { tail.clone() } else { Self::List(elements[1..].to_vec(), Box::new(tail.clone())) }
    }

    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::List(elements, tail) => elements.iter().chain([&**tail]).collect(),
            Self::Structure(_, fields) => fields.iter().collect(),
            Self::Record { fields, .. } => fields.iter().map(|(_, field)| field).collect(),
            Self::Var(_) | Self::Universal | Self::Scalar(_) => Vec::new(),
        }
    }

    /// Every occurrence of a variable, in order.
    pub fn vars(&self) -> Vec<VarId> {
        if let Self::Var(id) = self { vec![*id] } else { self.children().into_iter().flat_map(Self::vars).collect() }
    }

    /// How deep it nests, with a list as its cells.
    pub fn depth(&self) -> usize {
        let cells = if let Self::List(elements, _) = self { elements.len() } else { 1 };
        self.children().into_iter().map(|child| cells + child.depth()).max().unwrap_or(0)
    }
}

impl Op {
    pub fn vars(&self) -> Vec<VarId> {
        let all = |patterns: &[Pattern]| patterns.iter().flat_map(Pattern::vars).collect::<Vec<_>>();
        match self {
            Self::Unify(a, b) | Self::Differ(a, b) => [a.vars(), b.vars()].concat(),
            Self::Compare(_, patterns, _) | Self::Calculate { operands: patterns, .. } => all(patterns),
            Self::Variables(_, patterns) | Self::Note(_, _, patterns) => all(patterns),
            Self::Call { args, waits, .. } => {
                [all(args), waits.iter().flat_map(|(vars, _)| vars.clone()).collect()].concat()
            }
            Self::Fail | Self::Derive | Self::Commit | Self::OpenBag => Vec::new(),
        }
    }

    pub fn call(target: Target, args: Vec<Pattern>) -> Self {
        Self::Call { target, args, waits: None }
    }
}

impl Proc<'_> {
    pub fn rules(&self) -> &[Rule] {
        if let Body::Rules(rules) = &self.body { rules } else { &[] }
    }
}

impl Rule {
    /// Its parameters, and the variables that stand for parts of them.
    pub fn given(&self) -> BTreeSet<VarId> {
        let matches_parameter = |op: &&Op| matches!(op, Op::Unify(Pattern::Var(id), _) if self.parameters.contains(id));
        self.ops
            .iter()
            .take_while(matches_parameter)
            .flat_map(Op::vars)
            .chain(self.parameters.iter().copied())
            .collect()
    }

    /// Where its cut is, if only unification and tests come before.
    pub fn shallow_cut(&self) -> Option<usize> {
        let stop = self.ops.iter().position(|op| matches!(op, Op::Commit | Op::Call { .. }))?;
        matches!(self.ops[stop], Op::Commit).then_some(stop)
    }
}
