//! Choices that depend on a type, made by method lookup.
//!
//! Lookup tries `Probe<E, N, 0>` and then each level that it dereferences to. A level that fits
//! once unknown types are filled in wins, so level 0 is also the default for an unknown type.

use std::marker::PhantomData;
use std::ops::Deref;

use super::shapes::{Shaped, Underived};
use super::{Any, Ty, never};
use crate::value::open::Open;
use crate::value::rel::Rel;
use crate::value::term::Term;
use crate::value::{Canonical, Logic};

/// `E` is expected, and the term's natural type is `N`.
pub struct Probe<E, N, const LEVEL: u8>(PhantomData<(E, N)>);

/// Anything is expected, and the term's natural type is `N`.
pub struct Unchecked<N>(PhantomData<N>);

macro_rules! levels {
    ($($from:literal $to:literal),*) => {$(
        impl<E, N> Deref for Probe<E, N, $from> {
            type Target = Probe<E, N, $to>;

            fn deref(&self) -> &Self::Target {
                never()
            }
        }
    )*};
}

levels!(0 1, 1 2, 2 3, 3 4);

/// One method, with what it returns for each receiver, in order of preference.
macro_rules! choice {
    ($method:ident: $([$($generics:tt)*] $receiver:ty => $result:ty $(where $checked:ty: $bound:path)?;)*) => {$(
        impl<$($generics)*> $receiver {
            pub fn $method(&self) -> $result $(where $checked: $bound)? {
                never()
            }
        }
    )*};
}

// What a literal or constructor is checked against: where a `Term` is expected, anything goes.
choice! { scope:
    [T] Probe<T, T, 0> => Ty<T>;
    [N] Probe<Term, N, 1> => Any;
    [E, N] Probe<E, N, 2> => Ty<E>;
    [N] Unchecked<N> => Any;
}

// A captured variable without its outer borrow.
choice! { owned:
    [T: Logic] Probe<T, T, 0> => Ty<T>;
    [E] Probe<E, &str, 1> => Ty<String>;
    [E, V] Probe<E, &[V], 1> => Ty<Vec<V>>;
    [E, V, const LEN: usize] Probe<E, [V; LEN], 1> => Ty<Vec<V>>;
    [E, V, const LEN: usize] Probe<E, &[V; LEN], 1> => Ty<Vec<V>>;
    [E, V] Probe<E, &V, 2> => Ty<V>;
    [E, V] Probe<E, V, 3> => Ty<V>;
    [N] Unchecked<N> => Ty<String>;
}

// The type of text or of a captured variable in a term.
choice! { canonical:
    [T: Logic] Probe<T, T, 0> => Ty<T>;
    [] Probe<Vec<char>, String, 1> => Ty<Vec<char>>;
    [N] Probe<Term, N, 1> => Ty<String>;
    [E, N: Canonical<Type = N>] Probe<E, N, 2> => Ty<N>;
    [E, N: Canonical] Probe<E, N, 3> => Ty<N::Type>;
    [E, N] Probe<E, N, 4> => Ty<N>;
    [N] Unchecked<N> => Ty<String>;
}

// The type of a query's parameter where it is used. A `Term` takes any answer.
choice! { parameter:
    [T] Probe<T, T, 0> => Ty<T>;
    [E] Probe<E, Term, 1> => Ty<E>;
    [E, N: Canonical<Type = N>] Probe<E, N, 2> => Ty<N>;
    [E, N: Canonical] Probe<E, N, 3> => Ty<N::Type>;
    [E, N] Probe<E, N, 4> => Ty<N>;
    [N] Unchecked<N> => Ty<N>;
}

// The type in clauses of a parameter whose answer type is `E`.
choice! { answer:
    [E: Logic, N] Probe<E, N, 0> => Ty<E>;
    [T: Canonical, N] Probe<Open<T>, N, 1> => Ty<T::Type>;
    [E, N] Probe<E, N, 2> => Ty<E>;
}

#[diagnostic::on_unimplemented(
    message = "this variable has type `{Self}`, which is not a relation",
    label = "called here",
    note = "a clause's variable hides a relation of the same name; write `self::` before the name to call the relation"
)]
pub trait Callable {
    type Checked;
}

// What a call through a variable of type `E` is checked against.
choice! { callee:
    [T] Probe<T, T, 0> => Ty<T>;
    [N] Probe<Term, N, 1> => Any;
    [A, N] Probe<Rel<A>, N, 1> => Ty<Rel<A>>;
    [E, N] Probe<E, N, 2> => Ty<E::Checked> where E: Callable;
}

// The description of a constructor's type. If the expected type has none, its declaration has
// been blamed already.
choice! { shape:
    [E, N: Shaped] Probe<E, N, 0> => Ty<N>;
    [T] Probe<T, T, 1> => Ty<Underived>;
    [E, N] Probe<E, N, 2> => Ty<N::Checked> where N: Shaped;
    [N] Unchecked<N> => Ty<N::Checked> where N: Shaped;
}
