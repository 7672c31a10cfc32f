//! Clause selection: a cheap test, which binds nothing, of whether a rule could apply.
//!
//! It looks at the patterns of all arguments and at the leading comparisons. A choice point is
//! pushed only if a later rule passes its test.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use syn::Member;

use super::direction::{self, Direction};
use super::flat::{Op, Rule};
use super::pattern::{Header, Pattern, Scalar, Target};
use crate::syntax::{Comparison, Operator, Slot, VarId};

/// How far below an argument a test looks, and how many such tests a rule has.
const DEPTH: usize = 2;
const DEEP_TESTS: usize = 3;

/// How much arithmetic a test repeats. A value is written out each time that it is used, which can be exponential.
const MAX_OPERATORS: usize = 128;

/// A followed word, or a stand-in that passes every test.
#[derive(Clone, PartialEq)]
pub enum Place {
    /// If it was followed beforehand, its key has been taken too.
    Argument {
        index: usize,
        is_followed: bool,
    },
    /// A part of a term, if that has this shape.
    Part(Box<Place>, Shape, Offset),
    Calculated(Operator, Slot, Box<[Place; 2]>),
    Constant(Scalar),
}

#[derive(Clone, PartialEq)]
pub enum Shape {
    List,
    Structure(Header),
}

#[derive(Clone, PartialEq)]
pub enum Offset {
    Cell(usize),
    Field(Header, Member),
}

/// Each is false only if the rule is sure to fail.
#[derive(Clone, PartialEq)]
pub enum Test {
    MayBe(Place, Scalar),
    MayHave(Place, Shape),
    MayEqual(Place, Place),
    MayDiffer(Place, Place),
    MayHold(Comparison, Place, Place),
    HasAssumptions,
    NextPartMayMatch,
}

#[derive(Default)]
pub(super) struct Guard {
    /// All must hold. With none, the rule always applies.
    pub tests: Vec<Test>,
    /// How many of them come before any goal of the body.
    pub head_tests: usize,
    /// A test that so seldom fails that it is only worth making to avoid a choice point.
    pub unlikely: Option<usize>,
    /// The arguments that the rule has a pattern for, each with its test.
    pub shapes: BTreeMap<usize, Option<Test>>,
    /// The arguments that the tests look at.
    tested: BTreeSet<usize>,
    /// The followed arguments whose keys they expect to have been taken.
    pub keyed: BTreeSet<usize>,
}

impl Shape {
    /// The shape of a list or a structure, and its parts.
    pub(super) fn of(pattern: &Pattern) -> Option<(Self, Vec<(Offset, Pattern)>)> {
        Some(match pattern {
            Pattern::List(elements, tail) => {
                let (head, rest) = (elements[0].clone(), Pattern::rest_of(elements, tail));
                (Self::List, vec![(Offset::Cell(0), head), (Offset::Cell(1), rest)])
            }
            Pattern::Structure(header, fields) => {
                (Self::Structure(header.clone()), (1..).map(Offset::Cell).zip(fields.iter().cloned()).collect())
            }
            Pattern::Record { header, fields, .. } => {
                let field = |(member, field): &(Member, Pattern)| {
                    (Offset::Field(header.clone(), member.clone()), field.clone())
                };
                (Self::Structure(header.clone()), fields.iter().map(field).collect())
            }
            Pattern::Scalar(_) | Pattern::Var(_) | Pattern::Universal => return None,
        })
    }
}

impl Place {
    fn argument(&self) -> Option<usize> {
        if let Self::Argument { index, .. } = self { Some(*index) } else { None }
    }

    fn operators(&self) -> usize {
        if let Self::Calculated(_, _, operands) = self {
            1 + operands[0].operators() + operands[1].operators()
        } else {
            0
        }
    }

    pub(super) fn is_calculated(&self) -> bool {
        matches!(self, Self::Calculated(..))
    }
}

/// The arguments that a test looks at.
pub(super) fn arguments(test: &Test) -> BTreeSet<usize> {
    let mut pending: Vec<&Place> = match test {
        Test::MayBe(place, _) | Test::MayHave(place, _) => vec![place],
        Test::MayEqual(a, b) | Test::MayDiffer(a, b) | Test::MayHold(_, a, b) => vec![a, b],
        Test::HasAssumptions | Test::NextPartMayMatch => Vec::new(),
    };
    let mut found = BTreeSet::new();
    while let Some(place) = pending.pop() {
        match place {
            Place::Argument { index, .. } => found.extend([*index]),
            Place::Part(whole, ..) => pending.push(whole),
            Place::Calculated(_, _, operands) => pending.extend(operands.iter()),
            Place::Constant(_) => {}
        }
    }
    found
}

/// The guard of each rule, and the arguments that are followed for them: those that several test.
pub(super) fn guards(rules: &[Rule]) -> (Vec<Guard>, BTreeSet<usize>) {
    let each = |followed: &BTreeSet<usize>| rules.iter().map(|rule| guard(rule, followed)).collect::<Vec<_>>();
    let tested: Vec<usize> = each(&BTreeSet::new()).into_iter().flat_map(|guard| guard.tested).collect();
    let followed =
        tested.iter().copied().filter(|arg| tested.iter().filter(|other| *other == arg).count() > 1).collect();
    (each(&followed), followed)
}

/// The arguments whose keys these guards expect.
pub(super) fn keyed(guards: &[Guard]) -> BTreeSet<usize> {
    guards.iter().flat_map(|guard| &guard.keyed).copied().collect()
}

/// `followed` are the arguments that were followed beforehand. Any other is followed when a test
/// comes to it, which most calls never do.
fn guard(rule: &Rule, followed: &BTreeSet<usize>) -> Guard {
    let argument = |(index, &id)| (id, Place::Argument { index, is_followed: followed.contains(&index) });
    let known = rule.parameters.iter().enumerate().map(argument).collect();
    let mut selector = Selector { known, guard: Guard::default(), deep_tests: 0, compared_variables: false };
    // Arithmetic may be an error, which skipping the rule would hide. So the one test that may
    // follow it is the test of its result, which passes if there is none.
    let (mut calculating, mut head_tests) = (false, None);
    for op in &rule.ops {
        let uses_result = op.vars().iter().any(|id| selector.known.get(id).is_some_and(Place::is_calculated));
        if !matches!(op, Op::Unify(_, _, None) | Op::Derive | Op::Call { .. }) {
            head_tests.get_or_insert(selector.guard.tests.len());
        }
        let is_calculation = matches!(op, Op::Calculate { .. });
        if calculating && !is_calculation {
            if uses_result {
                selector.op(op);
            }
            break;
        }
        if !selector.op(op) {
            break;
        }
        calculating |= is_calculation;
    }
    Guard { head_tests: head_tests.unwrap_or(selector.guard.tests.len()), ..selector.guard }
}

struct Selector {
    known: HashMap<VarId, Place>,
    guard: Guard,
    deep_tests: usize,
    compared_variables: bool,
}

impl Selector {
    /// False if nothing after this can be used.
    fn op(&mut self, op: &Op) -> bool {
        match op {
            Op::Unify(a, b, _) => match (self.variable(a), self.variable(b)) {
                (Some(place), _) => self.pattern(&place, b, 0),
                (_, Some(place)) => self.pattern(&place, a, 0),
                _ => {}
            },
            Op::Differ(a, b, _) => self.binary(a, b, Test::MayDiffer),
            Op::Compare(comparison, [a, b], _) => self.binary(a, b, |a, b| Test::MayHold(*comparison, a, b)),
            Op::Calculate { operator, slot, operands: [a, b], result, .. } => {
                let Some((a, b)) = self.operand(a).zip(self.operand(b)) else { return false };
                if a.operators() + b.operators() >= MAX_OPERATORS {
                    return false;
                }
                self.known.insert(*result, Place::Calculated(*operator, *slot, Box::new([a, b])));
            }
            Op::Derive => {}
            Op::Call { target, .. } => {
                self.guard.tests.extend(match target {
                    Target::Assumed => Some(Test::HasAssumptions),
                    Target::NextPart => Some(Test::NextPartMayMatch),
                    _ => None,
                });
                return false;
            }
            _ => return false,
        }
        true
    }

    fn variable(&self, pattern: &Pattern) -> Option<Place> {
        if let Pattern::Var(id) = pattern { self.known.get(id).cloned() } else { None }
    }

    fn operand(&mut self, pattern: &Pattern) -> Option<Place> {
        match pattern {
            Pattern::Scalar(scalar) => scalar.is_word().then(|| Place::Constant(scalar.clone())),
            _ => self.variable(pattern).inspect(|place| self.guard.tested.extend(place.argument())),
        }
    }

    fn binary(&mut self, a: &Pattern, b: &Pattern, test: impl FnOnce(Place, Place) -> Test) {
        let operands = self.operand(a).zip(self.operand(b));
        self.guard.tests.extend(operands.map(|(a, b)| test(a, b)));
    }

    fn test(&mut self, depth: usize, test: Test) {
        self.deep_tests += usize::from(depth > 0);
        if depth == 0 || self.deep_tests <= DEEP_TESTS {
            self.guard.tests.push(test);
        }
    }

    fn pattern(&mut self, place: &Place, pattern: &Pattern, depth: usize) {
        if let Pattern::Var(id) = pattern {
            return self.alias(place, *id, depth);
        }
        self.guard.tested.extend(place.argument());
        let tests_before = self.guard.tests.len();
        match pattern {
            Pattern::Scalar(scalar) if scalar.is_word() || matches!(scalar, Scalar::Symbol(_) | Scalar::String(..)) => {
                self.test(depth, Test::MayBe(place.clone(), scalar.clone()));
            }
            _ => self.compound(place, pattern, depth),
        }
        let shape = self.guard.tests.get(tests_before).cloned();
        self.guard.shapes.extend(place.argument().map(|arg| (arg, shape)));
    }

    fn compound(&mut self, place: &Place, pattern: &Pattern, depth: usize) {
        let Some((shape, children)) = Shape::of(pattern) else { return };
        // The header tells a compound's name well enough.
        let named = usize::from(matches!(shape, Shape::Structure(Header::Compound(..))));
        if let (&Place::Argument { index, is_followed: true }, Shape::Structure(_)) = (place, &shape) {
            self.guard.keyed.insert(index);
        }
        self.test(depth, Test::MayHave(place.clone(), shape.clone()));
        for (offset, child) in children.into_iter().skip(named).filter(|_| depth < DEPTH) {
            self.pattern(&Place::Part(Box::new(place.clone()), shape.clone(), offset), &child, depth + 1);
        }
    }

    fn alias(&mut self, place: &Place, id: VarId, depth: usize) {
        let Some(other) = self.known.get(&id).cloned() else {
            self.known.insert(id, place.clone());
            return;
        };
        if !place.is_calculated() && !other.is_calculated() {
            let direction = direction::of_repeat(depth, [place, &other].map(|place| place.argument().is_some()));
            // Only one repeated variable is tried.
            if direction.is_none() || std::mem::replace(&mut self.compared_variables, true) {
                return;
            }
            if direction == Some(Direction::Write) {
                self.guard.unlikely = Some(self.guard.tests.len());
            }
        }
        self.guard.tests.push(Test::MayEqual(place.clone(), other));
    }
}
