//! What the terms of a type look like, as far as the type's name tells.
//!
//! A trait cannot say this of every type in a clause, since one that nothing constrains is `!`. A
//! name's format is not promised, so whatever is not understood admits any term.
//!
//! Few programs need to read a name, so that code is `#[inline]`, and only they compile it.

use std::any::type_name;
use std::ops::RangeInclusive;

use crate::by_type::ByType;
use crate::heap::shape::{ERR, NONE, OK, SOME, Shape};
use crate::heap::{Atom, Float, Header, Heap, Integer, Word};

/// The names of the types with the derive that are opaque or have a `via`, once a value has been written.
pub(super) static CONVERTED_TYPES: ByType<&'static str> = ByType::new();

pub(crate) enum Form {
    Any,
    Integer(RangeInclusive<Integer>),
    Float {
        is_single: bool,
    },
    Atom(Atom),
    String,
    List(Box<Form>),
    Option(Box<Form>),
    Result(Box<[Form; 2]>),
    Tuple(Vec<Form>),
    /// With the name of the type inside.
    Opaque(&'static str),
    Relation,
    /// A type with the derive.
    Derived {
        /// Without path or arguments.
        name: &'static str,
        in_full: &'static str,
    },
}

/// `a, b<c, d>` as `a` and `b<c, d>`.
#[inline]
fn split(list: &'static str) -> Vec<&'static str> {
    let mut depth = 0;
    let is_separator = |c| {
        depth += i32::from("<([".contains(c)) - i32::from(">)]".contains(c));
        depth == 0 && c == ','
    };
    list.split(is_separator).map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// `path<inner>` as its two parts. A tuple's path is empty, and a local type's may have brackets of its own.
#[inline]
fn open(name: &'static str) -> (&'static str, &'static str) {
    let Some(opened) = name.strip_suffix(['>', ')']) else { return (name, "") };
    let mut depth = 1;
    let is_opening = |c| {
        depth += i32::from(">)]".contains(c)) - i32::from("<([".contains(c));
        depth == 0
    };
    opened.rfind(is_opening).map_or(("?", ""), |at| (&opened[..at], &opened[at + 1..]))
}

/// Whether `path` is that of `T`.
fn is<T>(path: &str) -> bool {
    path == open(type_name::<T>()).0
}

impl Form {
    /// The form of each argument in a signature's nested pairs of witnesses.
    #[inline]
    pub(crate) fn of_each(mut signature: &'static str) -> Vec<Self> {
        let mut forms = Vec::new();
        // The arrow of a function's type would pass for a bracket.
        if signature.contains("->") {
            return forms;
        }
        while let [witness, rest] = split(open(signature).1)[..] {
            forms.push(Self::named(open(witness).1));
            signature = rest;
        }
        forms
    }

    /// It recurses as deep as the type is written.
    #[inline]
    fn named(name: &'static str) -> Self {
        let (path, inner) = open(name);
        let integer = |min: i128, max: u128| Self::Integer(Integer::Signed(min)..=max.into());
        match (path, &split(inner)[..]) {
            // These are what a type falls back to: `()` if nothing constrains it, and `i32` for any literal.
            ("", []) => Self::Any,
            ("i32", _) => integer(i128::MIN, u128::MAX),
            ("", parts) => Self::Tuple(parts.iter().copied().map(Self::named).collect()),
            ("i8", _) => integer(i8::MIN.into(), i8::MAX as u128),
            ("i16", _) => integer(i16::MIN.into(), i16::MAX as u128),
            ("i64" | "isize", _) => integer(i64::MIN.into(), i64::MAX as u128),
            ("u8", _) => integer(0, u8::MAX.into()),
            ("u16", _) => integer(0, u16::MAX.into()),
            ("u32", _) => integer(0, u32::MAX.into()),
            ("u64" | "usize", _) => integer(0, u64::MAX.into()),
            ("i128", _) => integer(i128::MIN, i128::MAX as u128),
            ("u128", _) => integer(0, u128::MAX),
            ("f32" | "f64", _) => Self::Float { is_single: path == "f32" },
            ("bool", _) => Self::Atom(Atom::Bool),
            ("char", _) => Self::Atom(Atom::Char),
            _ if is::<String>(path) => Self::String,
            (_, [element]) if is::<Vec<()>>(path) => Self::List(Box::new(Self::named(element))),
            (_, [value]) if is::<Option<()>>(path) => Self::Option(Box::new(Self::named(value))),
            (_, &[ok, err]) if is::<Result<(), ()>>(path) => Self::Result(Box::new([ok, err].map(Self::named))),
            _ if is::<crate::Opaque<()>>(path) => Self::Opaque(inner),
            _ if is::<crate::Rel<()>>(path) => Self::Relation,
            _ if ["std::", "core::", "alloc::", "logic_runtime::"].iter().any(|root| path.starts_with(root)) => {
                Self::Any
            }
            _ => path.rsplit_once("::").map_or(Self::Any, |(_, last)| Self::Derived { name: last, in_full: name }),
        }
    }

    /// False if no value of this form could be `term`, however its variables are bound.
    pub(crate) fn admits(&self, heap: &Heap, term: Word) -> bool {
        let mut term = heap.follow(term);
        let key = heap.key(term);
        match self {
            Self::Any => true,
            _ if term.is_var() => true,
            Self::Integer(range) => heap.as_integer(term).is_some_and(|value| range.contains(&value)),
            Self::Float { is_single } => {
                heap.as_float(term).is_some_and(|value| matches!(value, Float::Single(_)) == *is_single)
            }
            Self::Atom(kind) => term.atom_kind() == Some(*kind),
            Self::String => heap.is_string(term),
            Self::List(element) => {
                while term.is_list() && element.admits(heap, heap.parts::<1>(term)[0]) {
                    term = heap.follow(heap.parts::<2>(term)[1]);
                }
                term == Word::NIL || term.is_var()
            }
            Self::Option(value) => key == NONE.key() || key == SOME.key() && value.admits(heap, heap.field(term, 0)),
            Self::Result(sides) => [&OK, &ERR]
                .iter()
                .zip(&**sides)
                .any(|(shape, side)| key == shape.key() && side.admits(heap, heap.field(term, 0))),
            Self::Tuple(parts) => {
                key == Word::tuple(parts.len())
                    && parts.iter().zip(heap.fields(term)).all(|(form, &part)| form.admits(heap, part))
            }
            Self::Opaque(name) => {
                heap.as_atom(term).is_some_and(|atom| name.contains("Erased") || atom.type_name() == *name)
            }
            Self::Relation => key.is_header() && key.kind() == Header::Closure,
            Self::Derived { name, in_full } => {
                Shape::of(key).is_some_and(|shape| shape.name.split("::").next() == Some(name))
                    || CONVERTED_TYPES.iter().any(|(_, converted)| converted == *in_full)
            }
        }
    }
}
