//! Names for ground values. Two with the same name are equal, in whichever clauses they arise.

use std::collections::{BTreeSet, HashMap};

use syn::Member;
use syn::ext::IdentExt;

use super::claim::Premise;
use super::mode::{Callable, ClosureId};
use crate::syntax::{Builtin, Operator};

pub type SubjectId = usize;

/// The outermost part of a term.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Tag {
    Nil,
    Cons,
    Tuple(usize),
    Bool(bool),
    Builtin(Builtin),
    Symbol(String, usize),
    /// A variant or a struct, by the last name of its path.
    Variant(String),
    Integer(i128),
    Char(char),
    Text(String),
    Float(u64),
    Closure(ClosureId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Field {
    Position(usize),
    Name(String),
    /// Those that a `..` stands for.
    Others,
}

impl Field {
    pub fn of(member: &Member) -> Self {
        match member {
            Member::Named(name) => Self::Name(name.unraw().to_string()),
            Member::Unnamed(index) => Self::Position(index.index as usize),
        }
    }
}

/// What is called, as far as two calls can be seen to be the same.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Called {
    Local(Callable),
    /// A path or a Rust block, by its text.
    Written(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Subject {
    Parameter(usize),
    /// A field of a value, if that has this tag.
    Part(SubjectId, Tag, Field),
    /// A term that a clause writes, with the text of its path if it has one.
    Built(Tag, String, Vec<(Field, SubjectId)>),
    Arithmetic(Operator, Vec<SubjectId>),
    /// Whether a call has an answer.
    Call(Called, Vec<SubjectId>),
    /// One of the unbound variables in such a call, numbered from the left.
    Hole(usize),
    /// What a call with only one answer gives such a variable.
    Output(SubjectId, usize),
    /// How two values compare.
    Order(SubjectId, SubjectId),
    /// A value as text. Where text may be a list, tests for the two say nothing of each other.
    AsText(SubjectId),
    /// Equal to nothing else that is known.
    Unique(usize),
}

#[derive(Default)]
pub struct Subjects<'a> {
    /// Each with the indices of the premises on which it is ground.
    all: Vec<(Subject, BTreeSet<usize>)>,
    ids: HashMap<Subject, SubjectId>,
    premises: Vec<Premise<'a>>,
}

impl<'a> Subjects<'a> {
    pub fn get(&self, id: SubjectId) -> &Subject {
        &self.all[id].0
    }

    pub fn find(&self, subject: &Subject) -> Option<SubjectId> {
        self.ids.get(subject).copied()
    }

    pub fn name(&mut self, subject: Subject) -> SubjectId {
        if let Some(id) = self.find(&subject) {
            return id;
        }
        let support = match &subject {
            Subject::Part(whole, ..) => self.all[*whole].1.clone(),
            Subject::Built(_, _, fields) => fields.iter().flat_map(|(_, field)| &self.all[*field].1).copied().collect(),
            _ => BTreeSet::new(),
        };
        self.ids.insert(subject.clone(), self.all.len());
        self.all.push((subject, support));
        self.all.len() - 1
    }

    pub fn unique(&mut self) -> SubjectId {
        self.name(Subject::Unique(self.all.len()))
    }

    /// Notes that `id` is ground only if these hold.
    pub fn rest_on(&mut self, id: SubjectId, premises: &[Premise<'a>]) {
        self.all[id].1.extend(self.premises.len()..self.premises.len() + premises.len());
        self.premises.extend_from_slice(premises);
    }

    /// Notes that `id` is ground only if `other` is.
    pub fn rest_on_subject(&mut self, id: SubjectId, other: SubjectId) {
        let support = self.all[other].1.clone();
        self.all[id].1.extend(support);
    }

    /// The premises on which `id` is ground.
    pub fn support(&self, id: SubjectId) -> Vec<Premise<'a>> {
        self.all[id].1.iter().map(|&at| self.premises[at].clone()).collect()
    }

    /// The value that `id` is, or is a part of.
    pub fn root(&self, mut id: SubjectId) -> SubjectId {
        while let Subject::Part(whole, ..) | Subject::AsText(whole) = self.get(id) {
            id = *whole;
        }
        id
    }

    pub fn as_integer(&self, id: SubjectId) -> Option<i128> {
        if let Subject::Built(Tag::Integer(value), ..) = self.get(id) { Some(*value) } else { None }
    }
}
