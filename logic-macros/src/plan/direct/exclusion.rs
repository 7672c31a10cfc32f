//! Which later rules cannot apply once a rule has read its ground arguments.

use std::cmp::Ordering;

use crate::plan::flat::{self, Op};
use crate::plan::pattern::{Header, Scalar};
use crate::plan::principal::{Principal, is_same_place, shape};
use crate::plan::select::{Offset, Place, Shape, Test};
use crate::syntax::{Comparison, Slot};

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

/// `own` are the tests that a rule has passed on ground terms. `later` has the guard `theirs`.
pub(super) fn exclusion(own: &[&Test], theirs: &[Test], later: &flat::Rule) -> Exclusion {
    let pairs = own.iter().flat_map(|a| theirs.iter().map(move |b| (*a, b)));
    pairs.map(|(a, b)| by_shape(a, b).max(by_order(a, b, later))).max().unwrap_or(Exclusion::None)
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
