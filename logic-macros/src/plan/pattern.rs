//! Terms as the runtime lays them out. They compute nothing.

use proc_macro2::Ident;
use syn::Member;

use crate::hir::Rest;
use crate::syntax::{Aggregate, Builtin, Float, Integer, Slot, VarId};

pub type ProcId = usize;
pub type SiteId = usize;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Proc(ProcId),
    Item(Slot),
    /// A function's equations or a relation's clauses, even if the function is lazy or the relation tabled.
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

#[derive(Clone, PartialEq)]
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
    Aggregate(Aggregate),
    Identity,
}

#[derive(Clone, PartialEq)]
pub enum Header {
    Tuple(usize),
    Compound(String, usize),
    Builtin(Builtin),
    /// The slot has the type, and the name is the variant's.
    Constructor(Slot, Ident),
    Closure(Target, usize),
}

impl Scalar {
    /// Whether it is sure to be one word, and needs no heap.
    pub fn is_word(&self) -> bool {
        match self {
            Self::Integer(value) => value.magnitude < 1 << 48,
            Self::Symbol(name) => {
                // As the runtime's `heap/symbol` packs it.
                let codes = |c| match c {
                    'a'..='z' | '_' => Some(1),
                    '0'..='9' | 'A'..='Z' => Some(2),
                    _ => None,
                };
                name.len() <= 7 || name.chars().map(codes).sum::<Option<usize>>().is_some_and(|codes| codes <= 12)
            }
            Self::Float(..) | Self::String(..) | Self::Identity => false,
            _ => true,
        }
    }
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

    pub fn renamed(&self, rename: &mut dyn FnMut(VarId) -> VarId) -> Self {
        let mut all = |patterns: &[Self]| patterns.iter().map(|pattern| pattern.renamed(rename)).collect();
        match self {
            Self::Var(id) => Self::Var(rename(*id)),
            Self::Universal | Self::Scalar(_) => self.clone(),
            Self::List(elements, tail) => Self::List(all(elements), Box::new(tail.renamed(rename))),
            Self::Structure(header, fields) => Self::Structure(header.clone(), all(fields)),
            Self::Record { header, fields, rest } => {
                let fields = fields.iter().map(|(member, field)| (member.clone(), field.renamed(rename))).collect();
                Self::Record { header: header.clone(), fields, rest: *rest }
            }
        }
    }

    /// Whether it has a constructor with `..`, and so variables without names.
    pub fn leaves_fields_out(&self) -> bool {
        matches!(self, Self::Record { rest: Rest::Fresh, .. })
            || self.children().into_iter().any(Self::leaves_fields_out)
    }

    /// How deep it nests, with a list as its cells.
    pub fn depth(&self) -> usize {
        let cells = if let Self::List(elements, _) = self { elements.len() } else { 1 };
        self.children().into_iter().map(|child| cells + child.depth()).max().unwrap_or(0)
    }
}
