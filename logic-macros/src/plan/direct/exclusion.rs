//! Which later rules cannot apply once a rule has read its ground arguments.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::plan::flat::{self, Op};
use crate::plan::pattern::{Header, Pattern, Scalar};
use crate::plan::select::{Offset, Place, Shape, Test};
use crate::syntax::{Builtin, Comparison, Slot};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exclusion {
    None,
    /// The later rule's guard is expected to say so.
    Likely,
    /// If the type in this slot is an enum.
    ByName(Slot),
    Sure,
}

impl Exclusion {
    pub fn slot(self) -> Option<Slot> {
        if let Self::ByName(slot) = self { Some(slot) } else { None }
    }
}

/// The outermost part of a term, without what only rustc knows.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Principal<'a> {
    Nil,
    List,
    Unit,
    Bool(bool),
    Char(char),
    Integer(i128),
    String(&'a str),
    Symbol(&'a str, usize),
    Tuple(usize),
    Builtin(u8),
    Constructor(&'a proc_macro2::Ident),
}

impl<'a> Principal<'a> {
    pub fn of(pattern: &'a Pattern) -> Option<Self> {
        match pattern {
            Pattern::Scalar(scalar) => Self::of_scalar(scalar),
            Pattern::List(..) => Some(Self::List),
            Pattern::Structure(header, _) | Pattern::Record { header, .. } => Self::of_header(header),
            Pattern::Var(_) | Pattern::Universal => None,
        }
    }

    fn of_scalar(scalar: &'a Scalar) -> Option<Self> {
        Some(match scalar {
            Scalar::Nil => Self::Nil,
            Scalar::Unit => Self::Unit,
            Scalar::Bool(value) => Self::Bool(*value),
            Scalar::Char(value) => Self::Char(*value),
            Scalar::Integer(value) => {
                Self::Integer(i128::try_from(value.magnitude).ok()? * if value.is_negative { -1 } else { 1 })
            }
            Scalar::String(text, _) => Self::String(text),
            Scalar::Symbol(name) => Self::Symbol(name, 0),
            Scalar::Key(header) => Self::of_header(header)?,
            Scalar::Float(..) | Scalar::Site(_) | Scalar::Numeric(_) | Scalar::Identity => return None,
        })
    }

    fn of_header(header: &'a Header) -> Option<Self> {
        Some(match header {
            Header::Tuple(arity) => Self::Tuple(*arity),
            Header::Compound(name, arity) => Self::Symbol(name, *arity),
            Header::Builtin(builtin) => Self::Builtin(Builtin::clone(builtin) as u8),
            Header::Constructor(_, name) => Self::Constructor(name),
            Header::Closure(..) => return None,
        })
    }

    fn of_shape(shape: &'a Shape) -> Option<Self> {
        if let Shape::Structure(header) = shape { Self::of_header(header) } else { Some(Self::List) }
    }
}

/// `own` are the tests that a rule has passed on ground terms. `later` has the guard `theirs`.
pub(super) fn exclusion(own: &[&Test], theirs: &[Test], later: &flat::Rule) -> Exclusion {
    let pairs = own.iter().flat_map(|a| theirs.iter().map(move |b| (*a, b)));
    pairs.map(|(a, b)| by_shape(a, b).max(by_order(a, b, later))).max().unwrap_or(Exclusion::None)
}

fn shape(test: &Test) -> Option<(&Place, Principal<'_>, Option<&Header>)> {
    match test {
        Test::MayBe(place, scalar) => Some((
            place,
            Principal::of_scalar(scalar)?,
            if let Scalar::Key(header) = scalar { Some(header) } else { None },
        )),
        Test::MayHave(place, shape) => Some((
            place,
            Principal::of_shape(shape)?,
            if let Shape::Structure(header) = shape { Some(header) } else { None },
        )),
        _ => None,
    }
}

fn by_shape(own: &Test, theirs: &Test) -> Exclusion {
    use Principal::{Builtin, Constructor, List, Nil, String};
    let Some(((place, a, header), (other, b, _))) = shape(own).zip(shape(theirs)) else { return Exclusion::None };
    match (&a, &b, header) {
        _ if a == b || !is_same_place(place, other) => Exclusion::None,
        _ if place.is_calculated() => Exclusion::Likely,
        // Text may be a list of characters.
        (String(_), List | Nil, _) | (List | Nil, String(_), _) => Exclusion::None,
        (Constructor(_), Builtin(_), _) | (Builtin(_), Constructor(_), _) => Exclusion::Likely,
        (_, Constructor(_), Some(Header::Constructor(slot, _))) => Exclusion::ByName(*slot),
        _ => Exclusion::Sure,
    }
}

/// A test as two operands, and the orders between them that pass it.
struct Relation {
    operands: [Place; 2],
    orders: &'static [Ordering],
}

fn relation(test: &Test) -> Option<Relation> {
    use Ordering::{Equal, Greater, Less};
    let (a, b, orders): (_, _, &[Ordering]) = match test {
        Test::MayBe(place, scalar) => (place, &Place::Constant(scalar.clone()), &[Equal]),
        Test::MayEqual(a, b) => (a, b, &[Equal]),
        Test::MayDiffer(a, b) => (a, b, &[Less, Greater]),
        Test::MayHold(Comparison::Lt, a, b) => (a, b, &[Less]),
        Test::MayHold(Comparison::Le, a, b) => (a, b, &[Less, Equal]),
        Test::MayHold(Comparison::Gt, a, b) => (a, b, &[Greater]),
        Test::MayHold(Comparison::Ge, a, b) => (a, b, &[Greater, Equal]),
        _ => return None,
    };
    Some(Relation { operands: [a.clone(), b.clone()], orders })
}

fn by_order(own: &Test, theirs: &Test, later: &flat::Rule) -> Exclusion {
    let are_constants = matches!((own, theirs), (Test::MayBe(..), Test::MayBe(..)));
    let Some((a, b)) = (!are_constants).then(|| relation(own).zip(relation(theirs))).flatten() else {
        return Exclusion::None;
    };
    let ([a0, a1], [b0, b1]) = (&a.operands, &b.operands);
    let are_disjoint = if is_same_place(a0, b0) && is_same_place(a1, b1) {
        !a.orders.iter().any(|order| b.orders.contains(order))
    } else if is_same_place(a0, b1) && is_same_place(a1, b0) {
        !a.orders.iter().any(|order| b.orders.contains(&order.reverse()))
    } else {
        return if is_same_place(a0, b0) && share_no_integer(&a, &b) { Exclusion::Likely } else { Exclusion::None };
    };
    // Skipping the later rule must not hide an error that it would have raised.
    let before_calls = later.ops.iter().take_while(|op| !matches!(op, Op::Call { .. }));
    let can_raise = before_calls.filter(|op| matches!(op, Op::Compare(..) | Op::Calculate { .. }));
    let can_raise: Vec<&Op> = can_raise.collect();
    let is_harmless = match (own, theirs) {
        (Test::MayHold(..), Test::MayHold(..)) => matches!(can_raise[..], [Op::Compare(..)]),
        (Test::MayHold(..), _) => false,
        _ => can_raise.is_empty(),
    };
    match (are_disjoint, is_harmless && !a0.is_calculated() && !a1.is_calculated()) {
        (false, _) => Exclusion::None,
        (true, false) => Exclusion::Likely,
        (true, true) => Exclusion::Sure,
    }
}

/// For two tests of one place against integers or characters.
fn share_no_integer(a: &Relation, b: &Relation) -> bool {
    let bound = |relation: &Relation| match &relation.operands[1] {
        Place::Constant(scalar) => match Principal::of_scalar(scalar)? {
            Principal::Integer(value) => Some(value),
            Principal::Char(value) => Some(u32::from(value).into()),
            _ => None,
        },
        _ => None,
    };
    let Some((x, y)) = bound(a).zip(bound(b)) else { return false };
    let mut near = [x, y].into_iter().flat_map(|bound| [bound.saturating_sub(1), bound, bound.saturating_add(1)]);
    !near.any(|value| a.orders.contains(&value.cmp(&x)) && b.orders.contains(&value.cmp(&y)))
}

fn is_same_place(a: &Place, b: &Place) -> bool {
    match (a, b) {
        (Place::Argument { index: a, .. }, Place::Argument { index: b, .. }) => a == b,
        (Place::Part(a, a_shape, a_offset), Place::Part(b, b_shape, b_offset)) => {
            let is_same_offset = match (a_offset, b_offset) {
                (Offset::Field(_, a), Offset::Field(_, b)) => a == b,
                _ => a_offset == b_offset,
            };
            let principal = Principal::of_shape(a_shape);
            is_same_offset && principal.is_some() && principal == Principal::of_shape(b_shape) && is_same_place(a, b)
        }
        (Place::Calculated(a_operator, _, a), Place::Calculated(b_operator, _, b)) => {
            a_operator == b_operator && a.iter().zip(b.iter()).all(|(a, b)| is_same_place(a, b))
        }
        (Place::Constant(a), Place::Constant(b)) => {
            Principal::of_scalar(a).is_some_and(|a| Some(a) == Principal::of_scalar(b))
        }
        _ => false,
    }
}

/// The followed argument whose shape is known if it passes a test and is no variable.
pub(super) fn shaped_argument(test: &Test) -> Option<usize> {
    match shape(test)? {
        (_, Principal::String(_), _) => None,
        (&Place::Argument { index, is_followed: true }, ..) => Some(index),
        _ => None,
    }
}

/// A header has only a hash of its name. For a test of an argument's header, this is the test that makes it exact.
pub(super) fn name_test(test: &Test) -> Option<Test> {
    let Test::MayHave(place, shape @ Shape::Structure(Header::Compound(name, _))) = test else { return None };
    let first_field = Place::Part(Box::new(place.clone()), shape.clone(), Offset::Cell(1));
    shaped_argument(test).map(|_| Test::MayBe(first_field, Scalar::Symbol(name.clone())))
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
