//! The types of arithmetic and ranges.

use std::num::NonZero;

use super::{Ty, never};
use crate::machine::builtin::arithmetic::Numeric;
use crate::value::term::Term;

pub trait Scalar {
    const NUMERIC: Numeric;
}

macro_rules! classes {
    ($($class:ident $message:literal $label:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = $label)]
        pub trait $class: Sized {
            type Checked;
            type Running: Scalar;

            /// One witness for the literals, and one for running code. After a failure they are
            /// separate unknowns, so that what is inferred for the first cannot offend the second.
            fn check(_: Ty<Self>) -> (Ty<Self::Checked>, Ty<Self::Running>) {
                never()
            }
        }
    )*};
}

classes! {
    Number "cannot do arithmetic on `{Self}`" "this needs a concrete integer type, or `f64`";
    Discrete "there is no range of `{Self}`" "this needs a concrete integer type, or `char`";
    Whole "there is no domain of `{Self}`" "`within` needs a concrete integer type";
}

/// Names `!`, which stable Rust cannot write as a type.
pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

pub(super) type Never = <fn() -> ! as Returns>::Output;

macro_rules! scalars {
    ($($type:ty = $numeric:expr, $($class:ident)*;)*) => {$(
        impl Scalar for $type {
            const NUMERIC: Numeric = $numeric;
        }
        $(
            #[diagnostic::do_not_recommend]
            impl $class for $type {
                type Checked = Self;
                type Running = Self;
            }
        )*
    )*};
}

scalars! {
    i8 = Numeric::I8, Number Discrete Whole;
    i16 = Numeric::I16, Number Discrete Whole;
    i32 = Numeric::I32, Number Discrete Whole;
    i64 = Numeric::I64, Number Discrete Whole;
    isize = if isize::BITS == 32 { Numeric::I32 } else { Numeric::I64 }, Number Discrete Whole;
    i128 = Numeric::I128, Number Discrete Whole;
    u8 = Numeric::U8, Number Discrete Whole;
    u16 = Numeric::U16, Number Discrete Whole;
    u32 = Numeric::U32, Number Discrete Whole;
    u64 = Numeric::U64, Number Discrete Whole;
    usize = if usize::BITS == 32 { Numeric::U32 } else { Numeric::U64 }, Number Discrete Whole;
    u128 = Numeric::U128, Number Discrete Whole;
    f32 = Numeric::F32, Number;
    f64 = Numeric::F64, Number;
    char = Numeric::Char, Discrete;
    Term = Numeric::Untyped, Number Discrete Whole;
    () = Numeric::Untyped, Number Discrete Whole;
    Never = Numeric::Untyped, Number Discrete Whole;
}

/// A type that is written as the literals of an integer type.
pub trait Digits {
    type Integer;
}

macro_rules! non_zero {
    ($($type:ty)*) => {$(
        impl Digits for NonZero<$type> {
            type Integer = $type;
        }
    )*};
}

non_zero!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
