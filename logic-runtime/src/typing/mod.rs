//! How rustc checks clauses.
//!
//! Each variable and subterm gets a zero-sized witness, [`Ty`] or [`Any`], in code that is
//! type-checked but never run. A mismatch is found by putting two values in an array, which gives
//! rustc's plain "expected X, found Y". A check that can fail returns its witness through an
//! associated type `Checked`, so that after a failure the type is unknown and causes no more errors.
//!
//! Witnesses are made from `loop {}`, so a type that nothing constrains falls back to `!` or `()`.

pub mod items;
pub mod probe;
pub mod shapes;

use std::any::TypeId;
use std::marker::PhantomData;

use self::probe::{Probe, Unchecked};
use crate::error::HostError;
use crate::machine::arithmetic::Numeric;
use crate::value::encode::Encode;
use crate::value::rel::Rel;
use crate::value::term::Term;

/// A term of type `T` is expected, or found.
pub struct Ty<T>(PhantomData<fn() -> T>);

/// Any term is accepted.
#[derive(Clone, Copy)]
pub struct Any;

/// What a relation's type parameters are when it runs.
pub enum Erased {}

impl<T> Clone for Ty<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ty<T> {}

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
    pub const NEW: Self = Self(PhantomData);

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

    /// Whether text of this type is a list.
    #[inline(always)]
    pub fn is_chars(self) -> bool
    where
        T: 'static,
    {
        TypeId::of::<T>() == TypeId::of::<Vec<char>>()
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

pub trait Scalar {
    const NUMERIC: Numeric;
}

#[diagnostic::on_unimplemented(
    message = "cannot do arithmetic on `{Self}`",
    label = "this needs integers or `f64`",
    note = "a type parameter is erased when a relation runs, so arithmetic needs a concrete type"
)]
pub trait Number {
    type Checked: Scalar;
}

#[diagnostic::on_unimplemented(message = "a range cannot be of `{Self}`", label = "this needs integers or characters")]
pub trait Discrete {
    type Checked: Scalar;
}

pub fn number<T: Number>(_: Ty<T>) -> Ty<T::Checked> {
    Ty::NEW
}

pub fn discrete<T: Discrete>(_: Ty<T>) -> Ty<T::Checked> {
    Ty::NEW
}

/// Names `!`, which stable Rust cannot write as a type.
pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

type Never = <fn() -> ! as Returns>::Output;

macro_rules! scalars {
    ($($type:ty = $numeric:expr, $($class:ident)*;)*) => {$(
        impl Scalar for $type {
            const NUMERIC: Numeric = $numeric;
        }
        $(
            #[diagnostic::do_not_recommend]
            impl $class for $type {
                type Checked = Self;
            }
        )*
    )*};
}

scalars! {
    i8 = Numeric::I8, Number Discrete;
    i16 = Numeric::I16, Number Discrete;
    i32 = Numeric::I32, Number Discrete;
    i64 = Numeric::I64, Number Discrete;
    isize = if isize::BITS == 32 { Numeric::I32 } else { Numeric::I64 }, Number Discrete;
    u8 = Numeric::U8, Number Discrete;
    u16 = Numeric::U16, Number Discrete;
    u32 = Numeric::U32, Number Discrete;
    u64 = Numeric::U64, Number Discrete;
    usize = if usize::BITS == 32 { Numeric::U32 } else { Numeric::U64 }, Number Discrete;
    f64 = Numeric::F64, Number;
    char = Numeric::Char, Discrete;
    Term = Numeric::Untyped, Number Discrete;
    () = Numeric::Untyped, Number Discrete;
    Never = Numeric::Untyped, Number Discrete;
}

/// Runs a Rust block, so that `?` in it has somewhere to go.
#[inline(always)]
pub fn catch<T>(_: Ty<T>, block: impl FnOnce() -> Result<T, HostError>) -> Result<T, HostError> {
    block()
}

#[inline(always)]
pub fn iterate<T, I: IntoIterator<Item = T>>(_: Ty<T>, iterable: I) -> I::IntoIter {
    iterable.into_iter()
}

pub trait Capture {
    type Checked: Encode + ?Sized;

    fn checked(&self) -> &Self::Checked;
}

impl<V: Encode + ?Sized> Capture for V {
    type Checked = V;

    fn checked(&self) -> &V {
        self
    }
}

/// A Rust variable that a query copies.
#[inline(always)]
pub fn capture<V: Capture>(variable: &V) -> &V::Checked {
    variable.checked()
}

pub fn type_of<V>(_: &V) -> Ty<V> {
    Ty::NEW
}
