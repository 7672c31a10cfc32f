//! Passing on what only the code that names a type can know of it.
//!
//! Types are erased when a clause runs, and generic code cannot ask whether a type has a trait. So
//! generated code asks, by method lookup as in `probe`, wherever a value enters a query. For nearly
//! every type the answer compiles to nothing.

use std::any::TypeId;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;

use super::Ty;
use super::scalars::Never;
use crate::heap::flat::atom::{KNOWN_DEBUGS, KNOWN_ORDERS, compare, show};
use crate::value::Canonical;
use crate::value::canonical::NoSingles;
use crate::value::opaque::Opaque;
use crate::value::own_order::Instance;

/// `Canonical::Opaques`, also for the type that one which nothing constrains falls back to.
pub trait Holds {
    type Opaques;
}

impl<T: Canonical> Holds for T {
    type Opaques = T::Opaques;
}

impl Holds for Never {
    type Opaques = ();
}

macro_rules! subjects {
    ($($trait:ident: $bound:ident, $known:ident, $function:ident;)*) => {$(
        pub trait $trait {
            fn learn();
        }

        impl<T: $bound + 'static> $trait for Opaque<T> {
            fn learn() {
                $known.insert(TypeId::of::<T>(), $function::<T>);
            }
        }

        impl $trait for () {
            #[inline(always)]
            fn learn() {}
        }

        impl<A: $trait, B: $trait> $trait for (A, B) {
            #[inline(always)]
            fn learn() {
                A::learn();
                B::learn();
            }
        }
    )*};
}

subjects! {
    Ordered: PartialOrd, KNOWN_ORDERS, compare;
    Shown: Debug, KNOWN_DEBUGS, show;
}

pub struct Lesson<T, const LEVEL: u8>(PhantomData<fn() -> T>);

macro_rules! levels {
    ($($from:literal $to:literal),*) => {$(
        impl<T> Deref for Lesson<T, $from> {
            type Target = Lesson<T, $to>;

            #[inline(always)]
            fn deref(&self) -> &Self::Target {
                &Lesson(PhantomData)
            }
        }
    )*};
}

levels!(0 1, 1 2, 2 3);

impl<T> Ty<T> {
    #[inline(always)]
    pub fn lesson(self) -> Lesson<T, 0> {
        Lesson(PhantomData)
    }
}

/// One method, with what it does for each receiver, in order of preference.
macro_rules! lesson {
    ($method:ident: $([$($bounds:tt)*] $level:literal => $body:block)*) => {$(
        impl<T: $($bounds)*> Lesson<T, $level> {
            #[inline(always)]
            pub fn $method(&self) $body
        }
    )*};
}

// For a value that enters a query.
lesson! { learn_opaques:
    [Holds<Opaques: Ordered + Shown>] 0 => {
        <T::Opaques as Ordered>::learn();
        <T::Opaques as Shown>::learn();
    }
    [Holds<Opaques: Ordered>] 1 => { T::Opaques::learn() }
    [Holds<Opaques: Shown>] 2 => { T::Opaques::learn() }
    [] 3 => {}
}

// For such a value too. rustc's own default for a float comes too late for a call of its methods.
lesson! { settle_floats:
    [NoSingles] 0 => {}
    [] 1 => {}
}

// For the operands of a comparison.
lesson! { learn_order:
    [Holds<Opaques: Ordered>] 0 => { T::Opaques::learn() }
    [] 1 => {}
}

// For a constructor.
lesson! { learn_instance:
    [Instance] 0 => { T::learn() }
    [] 1 => {}
}
