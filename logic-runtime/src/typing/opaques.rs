//! The error for an `Opaque` whose value is not fit to be one. That of `Logic` would advise an `Opaque`.

use super::lesson::{Holds, Lesson};
use super::never;
use crate::value::Logic;
use crate::value::decode::Codec;
use crate::value::encode::Encode;
use crate::value::opaque::{Atomic, Opaque};

macro_rules! with_advice {
    ($($item:item)*) => {$(
        #[diagnostic::on_unimplemented(
            message = "`{Self}` cannot be used in a term",
            label = "an opaque value must be `Eq + Hash + Send + Sync`",
            note = "a set or a map of terms is a term by itself",
            note = "any other value can go in a wrapper that is equal and hashed by its address"
        )]
        $item
    )*};
}

with_advice! {
    /// As `Logic`, for a parameter's type that names `Opaque`.
    pub trait DeclaredOpaque: Sized {
        fn codec() -> Codec<Self>;
    }

    /// For what `screen` returns.
    pub trait CapturedOpaque: Sized {
        type Checked;

        fn check(self) -> Self::Checked;
    }
}

#[diagnostic::do_not_recommend]
impl<T: Logic> DeclaredOpaque for T {
    #[inline(always)]
    fn codec() -> Codec<Self> {
        <T as Logic>::codec()
    }
}

pub struct Passed<'a, T>(&'a T);

#[diagnostic::do_not_recommend]
impl<'a, T> CapturedOpaque for Passed<'a, T> {
    type Checked = &'a T;

    #[inline(always)]
    fn check(self) -> &'a T {
        self.0
    }
}

/// For `Canonical::Opaques`: none of them is at fault.
pub trait AllAtomic {}

impl<T: Atomic> AllAtomic for Opaque<T> {}

impl AllAtomic for () {}

impl<A: AllAtomic, B: AllAtomic> AllAtomic for (A, B) {}

/// `screen` passes a captured variable on, unless an `Opaque` in it is at fault.
macro_rules! passes {
    ($([$($bounds:tt)*] $level:literal)*) => {$(
        impl<T: $($bounds)*> Lesson<T, $level> {
            #[inline(always)]
            pub fn screen<'a>(&self, value: &'a T) -> Passed<'a, T> {
                Passed(value)
            }
        }
    )*};
}

passes!([Encode] 0 [Holds<Opaques: AllAtomic>] 1 [] 3);

impl<T: Holds> Lesson<T, 2> {
    pub fn screen(&self, _: &T) -> T::Opaques {
        never()
    }
}
