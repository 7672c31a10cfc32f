//! How rustc checks clauses.
//!
//! Each variable and subterm gets a zero-sized witness, [`Ty`] or [`Any`], in code that is
//! type-checked but never run. Witnesses are made from `loop {}`, so a type that nothing constrains
//! falls back to `!` or `()`.
//!
//! The shapes here are chosen for the errors that they give:
//! - A mismatch is between the fields of [`Same`], which is a plain "expected X, found Y".
//! - Any other check is a call of a trait's own method. A bound on a function would add "required by
//!   a bound in", and quote this source.
//! - Where running code needs such a bound, the same check comes first, under the same tokens. rustc
//!   reports only the first.
//! - A check returns its witness through an associated type, so that after a failure the type is
//!   unknown and causes no more errors.

pub(crate) mod detect;
pub(crate) mod items;
mod lesson;
pub(crate) mod modes;
pub(crate) mod opaques;
pub(crate) mod probe;
pub(crate) mod scalars;
pub(crate) mod shapes;
mod unfit;
mod units;

use std::any::TypeId;
use std::marker::PhantomData;

use self::probe::{Probe, Unchecked};
use self::scalars::Scalar;
use crate::error::HostError;
use crate::heap::{Float, Word};
use crate::machine::builtin::arithmetic::Numeric;
use crate::value::decode::Reader;
use crate::value::encode::Writer;
use crate::value::rel::Rel;
use crate::value::term::Term;
use crate::witness::Ty;

/// Any term is accepted.
#[derive(Clone, Copy)]
pub struct Any;

/// Requires two types to be one.
pub struct Same<T> {
    pub expected: T,
    pub found: T,
}

/// Requires a value that running code needs to have type `T`.
pub struct Required<T> {
    pub value: T,
}

/// What a relation's type parameters are when it runs.
pub enum Erased {}

pub(crate) fn never() -> ! {
    unreachable!("typing code is never run")
}

pub fn ty<T>(_: T) -> Ty<T> {
    Ty::NEW
}

pub fn value<T>(_: Ty<T>) -> T {
    never()
}

pub fn list<T>(_: Ty<T>) -> Ty<Vec<T>> {
    Ty::NEW
}

pub fn option<T>(_: Ty<T>) -> Ty<Option<T>> {
    Ty::NEW
}

pub fn result<T, E>(_: Ty<T>, _: Ty<E>) -> Ty<Result<T, E>> {
    Ty::NEW
}

/// Gives a generated expression the span of a user's tokens.
pub fn same<T>(value: T) -> T {
    value
}

pub fn relation<T>(_: Ty<T>) -> Ty<Rel<T>> {
    Ty::NEW
}

impl<T> Ty<T> {
    pub fn value(self) -> T {
        never()
    }

    /// What an integer literal is compared with.
    pub fn integer(self) -> T {
        never()
    }

    pub fn meet<N>(self, _: Ty<N>) -> Probe<T, N, 0> {
        never()
    }

    /// What is expected of a subterm, whose type is `W` if the whole is checked at all.
    pub fn child<W>(self, witness: W) -> W {
        witness
    }

    /// This, or for `Any` a type that is yet to be inferred.
    pub fn or_fresh(self, _: ()) -> Self {
        self
    }

    /// This, or for `Any` the type `Term`.
    pub fn or_term(self) -> Self {
        self
    }

    pub fn tie(self, _: Self) {}

    #[inline(always)]
    pub fn marker(self) -> PhantomData<T> {
        PhantomData
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        size_of::<T>()
    }

    /// Whether text of this type is a list.
    #[inline(always)]
    pub fn is_chars(self) -> bool
    where
        T: 'static,
    {
        TypeId::of::<T>() == TypeId::of::<Vec<char>>()
    }

    #[inline(always)]
    pub fn is_single(self) -> bool
    where
        T: 'static,
    {
        TypeId::of::<T>() == TypeId::of::<f32>()
    }

    /// A float literal of this type. Each form is rounded from its digits, as rustc would round it.
    #[inline(always)]
    pub fn float(self, single: f32, double: f64) -> Float
    where
        T: 'static,
    {
        if self.is_single() { Float::Single(single) } else { Float::Double(double) }
    }

    #[inline(always)]
    pub fn numeric(self) -> Numeric
    where
        T: Scalar,
    {
        T::NUMERIC
    }
}

impl Any {
    pub fn value<T>(self) -> T {
        never()
    }

    pub fn integer(self) -> i64 {
        never()
    }

    pub fn meet<N>(self, _: Ty<N>) -> Unchecked<N> {
        never()
    }

    pub fn child<W>(self, _: W) -> Self {
        self
    }

    pub fn or_fresh<T>(self, _: T) -> Ty<T> {
        Ty::NEW
    }

    pub fn or_term(self) -> Ty<Term> {
        Ty::NEW
    }

    pub fn tie<T>(self, _: Ty<T>) {}
}

/// Runs a Rust block, so that `?` in it has somewhere to go.
#[inline(always)]
pub fn catch<T>(_: Ty<T>, block: impl FnOnce() -> Result<T, HostError>) -> Result<T, HostError> {
    block()
}

/// Gives the type of an iterator's elements to a closure that checks it.
#[inline(always)]
pub fn elements<I: Iterator>(iterator: I, _: impl FnOnce(I::Item)) -> I {
    iterator
}

/// Says whose trait method is named, and so checks that `T` has that trait.
pub fn reads<T, E>(_: Ty<T>, _: fn(&mut Reader<'_>, Word) -> Result<T, E>) {}

/// As [`reads`].
pub fn writes<T>(_: Ty<T>, _: for<'a> fn(&'a T, &mut Writer<'a>)) {}

pub fn type_of<V>(_: &V) -> Ty<V> {
    Ty::NEW
}

#[diagnostic::on_unimplemented(
    message = "this variable has type `{Self}`, which is not a relation",
    label = "called here",
    note = "a variable hides a relation of the same name; to call that, write `self::` before it"
)]
pub trait Callable: Sized {
    type Checked;

    fn check(_: Ty<Self>) -> Ty<Self::Checked> {
        Ty::NEW
    }
}

#[diagnostic::do_not_recommend]
impl<A> Callable for Rel<A> {
    type Checked = Self;
}

#[diagnostic::do_not_recommend]
impl Callable for Term {
    type Checked = Self;
}
