//! The condition under which some goals have an answer, in terms of tests on ground values.
//!
//! What the analysis cannot see into is a test of a subject of its own. So for every run there are
//! outcomes of the tests that make the formula say what happened, and what holds for all outcomes is proved.

use std::collections::HashMap;

use super::claim::Verdict;
use super::subject::{SubjectId, Tag};
use crate::syntax::{self, Comparison, Node};

pub type TestId = usize;

#[derive(Clone)]
pub enum Formula {
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
    Test(TestId),
}

/// How two values can compare, as bits.
pub mod order {
    pub const LESS: u8 = 1;
    pub const SAME: u8 = 2;
    pub const GREATER: u8 = 4;
    /// Different, with no order between them.
    pub const UNORDERED: u8 = 8;
    /// One term with no order to itself, such as NaN.
    pub const SAME_UNORDERED: u8 = 16;
    /// Different, and equal in their type's own order.
    pub const TIED: u8 = 32;

    pub const EQUAL: u8 = SAME | SAME_UNORDERED;
}

pub fn orders(comparison: Comparison) -> u8 {
    match comparison {
        Comparison::Lt => order::LESS,
        Comparison::Le => order::LESS | order::SAME | order::TIED,
        Comparison::Gt => order::GREATER,
        Comparison::Ge => order::GREATER | order::SAME | order::TIED,
    }
}

/// The same outcomes, for the two values the other way round.
pub fn reversed(orders: u8) -> u8 {
    let swapped = |from: u8, to: u8| if orders & from == 0 { 0 } else { to };
    orders & !(order::LESS | order::GREATER)
        | swapped(order::LESS, order::GREATER)
        | swapped(order::GREATER, order::LESS)
}

/// Integers or code points, with both ends. The ends of `i128` stand for no end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub is_char: bool,
    pub least: i128,
    pub greatest: i128,
}

impl Interval {
    /// The one value of an integer or a character.
    pub fn of(tag: &Tag) -> Option<Self> {
        let (is_char, value) = match *tag {
            Tag::Integer(value) => (false, value),
            Tag::Char(value) => (true, u32::from(value).into()),
            _ => return None,
        };
        Some(Self { is_char, least: value, greatest: value })
    }

    /// The values that compare with this one value in one of these ways.
    pub fn around(self, orders: u8) -> Self {
        let is_strict = i128::from(orders & order::SAME == 0);
        if orders & order::LESS == 0 {
            Self { least: self.least + is_strict, greatest: i128::MAX, ..self }
        } else {
            Self { least: i128::MIN, greatest: self.greatest - is_strict, ..self }
        }
    }
}

/// The outcomes that a test accepts.
#[derive(Clone)]
pub enum Accepts<'a> {
    Tag(Tag),
    /// A comparison with a literal. On a value of another kind it is an error.
    Interval(Interval),
    Orders(u8),
    /// That a goal has an answer, with the verdict on whether it always has if there is one.
    Success(Option<Verdict<'a>>),
}

#[derive(Clone)]
pub struct Test<'a> {
    pub subject: SubjectId,
    pub accepts: Accepts<'a>,
    /// The goal that fails with it. A head has none.
    pub goal: Option<Node<'a>>,
    /// A term that has the type of what is tested.
    pub term: Option<&'a syntax::Term>,
}

/// The tests of all the clauses of a procedure.
#[derive(Default)]
pub struct Tests<'a> {
    all: Vec<Test<'a>>,
    /// The first test of a subject for each tag.
    first: HashMap<(SubjectId, Tag), TestId>,
    mentions: HashMap<SubjectId, Vec<TestId>>,
}

impl<'a> Tests<'a> {
    pub fn add(&mut self, test: Test<'a>) -> TestId {
        let id = self.all.len();
        if let Accepts::Tag(tag) = &test.accepts
            && *self.first.entry((test.subject, tag.clone())).or_insert(id) == id
        {
            self.mentions.entry(test.subject).or_default().push(id);
        }
        self.all.push(test);
        id
    }

    pub fn get(&self, id: TestId) -> &Test<'a> {
        &self.all[id]
    }

    pub fn first(&self, subject: SubjectId, tag: &Tag) -> Option<&Test<'a>> {
        self.first.get(&(subject, tag.clone())).map(|&id| &self.all[id])
    }

    /// One test for each tag that any clause expects of `subject`.
    pub fn mentions(&self, subject: SubjectId) -> impl Iterator<Item = &Test<'a>> {
        self.mentions.get(&subject).into_iter().flatten().map(|&id| &self.all[id])
    }
}

impl Formula {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn constant(&self) -> Option<bool> {
        match self {
            Self::All(parts) if parts.is_empty() => Some(true),
            Self::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, parts)
    }

    /// A conjunction or a disjunction, which is a constant if it can be seen to be one.
    fn join(is_all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut joined = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) if is_all => joined.extend(inner),
                Self::Any(inner) if !is_all => joined.extend(inner),
                _ if part.constant().is_some() => return part,
                _ => joined.push(part),
            }
        }
        match joined.len() {
            1 => joined.remove(0),
            _ if is_all => Self::All(joined),
            _ => Self::Any(joined),
        }
    }

    pub fn negated(self) -> Self {
        match self.constant() {
            Some(true) => Self::FALSE,
            Some(false) => Self::TRUE,
            None => Self::Not(Box::new(self)),
        }
    }

    /// With the outcome of each test that `decide` knows.
    pub fn decided(&self, decide: &impl Fn(TestId) -> Option<bool>) -> Self {
        match self {
            Self::All(parts) => Self::all(parts.iter().map(|part| part.decided(decide))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.decided(decide))),
            Self::Not(inner) => inner.decided(decide).negated(),
            Self::Test(id) => decide(*id).map_or(Self::Test(*id), |holds| if holds { Self::TRUE } else { Self::FALSE }),
        }
    }

    /// In the order of their goals.
    pub fn tests(&self) -> Vec<TestId> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::tests).collect(),
            Self::Not(inner) => inner.tests(),
            Self::Test(id) => vec![*id],
        }
    }

    /// The tests without which it is false, as far as its top level shows.
    pub fn required(&self) -> impl Iterator<Item = TestId> {
        let parts = if let Self::All(parts) = self { parts } else { std::slice::from_ref(self) };
        parts.iter().filter_map(|part| if let Self::Test(id) = part { Some(*id) } else { None })
    }
}
