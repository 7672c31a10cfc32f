//! Comparing the shapes that different rules ask for, and the places where they ask.

use super::pattern::{Header, Pattern, Scalar};
use super::select::{Offset, Place, Shape, Test};
use crate::syntax::Builtin;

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

    pub fn of_scalar(scalar: &'a Scalar) -> Option<Self> {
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
            Scalar::Float(..) | Scalar::Site(_) | Scalar::Numeric(_) | Scalar::Aggregate(_) | Scalar::Identity => {
                return None;
            }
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

/// For a test of a term's outermost part: where that is, what it must be, and its header if it has one.
pub(super) fn shape(test: &Test) -> Option<(&Place, Principal<'_>, Option<&Header>)> {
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

pub(super) fn is_same_place(a: &Place, b: &Place) -> bool {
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
