//! Choices that depend on a type, made by method lookup.
//!
//! Lookup tries `Probe<E, N, 0>` and then each level that it dereferences to. A level that fits
//! once unknown types are filled in wins, so level 0 is also the default for an unknown type.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::scalars::Digits;
use super::shapes::{Shaped, Underived};
use super::unfit::Unfit;
use super::{Any, Ty, never};
use crate::value::canonical::Plain;
use crate::value::open::Open;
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

levels!(0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 7, 7 8, 8 9);

/// One method, with what it returns for each receiver, in order of preference.
macro_rules! choice {
    ($method:ident: $([$($generics:tt)*] $receiver:ty => $result:ty;)*) => {$(
        impl<$($generics)*> $receiver {
            pub fn $method(&self) -> $result {
                never()
            }
        }
    )*};
}

// What a literal or constructor is checked against: where a `Term` is expected, anything goes.
choice! { scope:
    [T] Probe<T, T, 0> => Ty<T>;
    [N] Probe<Term, N, 1> => Any;
    [T: ?Sized, N] Probe<Unfit<T>, N, 1> => Ty<N>;
    [E: Canonical<Type = N>, N] Probe<E, N, 2> => Ty<N>;
    [E, N: Shaped + Canonical<Type = E>] Probe<E, N, 3> => Ty<N>;
    [E, N] Probe<E, N, 4> => Ty<E>;
    [N] Unchecked<N> => Any;
}

// What an integer literal is checked against.
choice! { digits:
    [T] Probe<T, T, 0> => Ty<T>;
    [N] Probe<Term, N, 1> => Any;
    [E: Digits, N] Probe<E, N, 2> => Ty<E::Integer>;
    [E: Canonical<Type = N>, N] Probe<E, N, 3> => Ty<N>;
    [E, N] Probe<E, N, 4> => Ty<E>;
    [N] Unchecked<N> => Any;
}

// The type of a float literal without a suffix.
choice! { float:
    [T] Probe<T, T, 0> => Ty<T>;
    [E, N] Probe<E, N, 1> => Ty<f64>;
    [N] Unchecked<N> => Ty<f64>;
}

// A captured variable without its outer borrow or pointer. `Canonical` would remove them too, but
// not around an integer whose type is yet to be inferred. Level 2 is for a function's type parameter.
choice! { owned:
    [T: Logic + Plain] Probe<T, T, 0> => Ty<T>;
    [E] Probe<E, &str, 1> => Ty<String>;
    [E] Probe<E, &&str, 1> => Ty<String>;
    [E] Probe<E, Cow<'_, str>, 1> => Ty<String>;
    [E] Probe<E, &Path, 1> => Ty<PathBuf>;
    [E, V] Probe<E, &&V, 1> => Ty<V>;
    [E, V] Probe<E, Vec<&V>, 1> => Ty<Vec<V>>;
    [E, V] Probe<E, &[V], 1> => Ty<Vec<V>>;
    [E, V, const LEN: usize] Probe<E, [V; LEN], 1> => Ty<Vec<V>>;
    [E, V, const LEN: usize] Probe<E, &[V; LEN], 1> => Ty<Vec<V>>;
    [E, V, S] Probe<E, HashMap<&str, V, S>, 1> => Ty<HashMap<String, V, S>>;
    [E, V, S] Probe<E, &HashMap<&str, V, S>, 1> => Ty<HashMap<String, V, S>>;
    [E, V] Probe<E, BTreeMap<&str, V>, 1> => Ty<BTreeMap<String, V>>;
    [E, V] Probe<E, &BTreeMap<&str, V>, 1> => Ty<BTreeMap<String, V>>;
    [E, V] Probe<E, VecDeque<V>, 1> => Ty<Vec<V>>;
    [E, V] Probe<E, &VecDeque<V>, 1> => Ty<Vec<V>>;
    [T: Logic] Probe<Box<T>, Box<T>, 2> => Ty<Box<T>>;
    [T: Logic] Probe<Rc<T>, Rc<T>, 2> => Ty<Rc<T>>;
    [T: Logic] Probe<Arc<T>, Arc<T>, 2> => Ty<Arc<T>>;
    [E, V] Probe<E, &V, 3> => Ty<V>;
    [E, V] Probe<E, &mut V, 3> => Ty<V>;
    [E, V] Probe<E, Box<V>, 3> => Ty<V>;
    [E, V] Probe<E, Rc<V>, 3> => Ty<V>;
    [E, V] Probe<E, Arc<V>, 3> => Ty<V>;
    [E, V] Probe<E, V, 4> => Ty<V>;
    [N] Unchecked<N> => Ty<String>;
}

// The type of text or of a captured variable in a term.
choice! { canonical:
    [T: Logic + Plain] Probe<T, T, 0> => Ty<T>;
    [] Probe<Vec<char>, String, 1> => Ty<Vec<char>>;
    // These come early, since an integer that is yet to be inferred could pass for anything below.
    [N: Plain] Probe<Term, N, 2> => Ty<String>;
    [E, N: Plain + Canonical<Type = N>] Probe<E, N, 3> => Ty<N>;
    // Where nothing is expected yet: a type such as `Arc<str>` is converted, and a type parameter is not.
    [E: Plain, N: Logic + Canonical<Type = E>] Probe<E, N, 4> => Ty<E>;
    [T: Logic] Probe<T, T, 5> => Ty<T>;
    [N] Probe<Term, N, 6> => Ty<String>;
    [E, N: Canonical<Type = N>] Probe<E, N, 7> => Ty<N>;
    [E, N: Canonical] Probe<E, N, 8> => Ty<N::Type>;
    [E, N] Probe<E, N, 9> => Ty<N>;
    [N] Unchecked<N> => Ty<String>;
}

// The type in clauses of one that an annotation writes out.
choice! { annotation:
    [E, N: Plain] Probe<E, N, 0> => Ty<N>;
    [E, N: Canonical<Type: Plain>] Probe<E, N, 1> => Ty<N::Type>;
    [E, N] Probe<E, N, 2> => Ty<N>;
}

/// A set or map, and what it would be if `in` gave `E`s from it.
pub trait Collection<E> {
    type Expected;
}

impl<E, T, S> Collection<E> for HashSet<T, S> {
    type Expected = HashSet<E, S>;
}

impl<E, T> Collection<E> for BTreeSet<T> {
    type Expected = BTreeSet<E>;
}

impl<K, V, A, B, S> Collection<(K, V)> for HashMap<A, B, S> {
    type Expected = HashMap<K, V, S>;
}

impl<K, V, A, B> Collection<(K, V)> for BTreeMap<A, B> {
    type Expected = BTreeMap<K, V>;
}

// What is expected after `in`, where `E` is the element's type and the term there has type `N`.
choice! { container:
    [E, T] Probe<E, Vec<T>, 0> => Ty<Vec<E>>;
    [E, N: Collection<E>] Probe<E, N, 1> => Ty<N::Expected>;
    [E, N: Canonical<Type: Collection<E>>] Probe<E, N, 2> => Ty<<N::Type as Collection<E>>::Expected>;
    [E, N] Probe<E, N, 3> => Ty<Vec<E>>;
}

// What the elements of a Rust iterable are checked against.
choice! { element:
    [T] Probe<T, T, 0> => Ty<T>;
    [E, N: Plain] Probe<E, N, 1> => Ty<E>;
    [E, N: Logic + Canonical<Type = E>] Probe<E, N, 2> => Ty<N>;
    [E, N] Probe<E, N, 3> => Ty<E>;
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

/// An answer type that is not known when the query is checked, and so is not `Open`.
#[diagnostic::on_unimplemented(
    message = "this parameter's type is inferred as `{Self}`, which cannot be an answer",
    label = "this type does not implement `Logic`",
    note = "`!` means that no goal gives it a type: annotate it, as in `|x: Term|`",
    note = "add `#[derive(Logic)]` to a type of your own, or wrap any other that is `Eq + Hash + Send + Sync` in `Opaque<_>`"
)]
pub trait Inferred {}

#[diagnostic::do_not_recommend]
impl<T: Logic> Inferred for T {}

// The type in clauses of a parameter whose answer type is `E`.
choice! { answer:
    [E: Inferred, N] Probe<E, N, 0> => Ty<E>;
    [T: Canonical<Type = T>, N] Probe<Open<T>, N, 1> => Ty<T>;
    [T: Canonical, N] Probe<Open<T>, N, 2> => Ty<T::Type>;
    [E, N] Probe<E, N, 3> => Ty<E>;
}

// The type that must describe a constructor. If the expected type has no description, its
// declaration has been blamed already; level 1 keeps an unknown type from being taken for such.
choice! { shape:
    [E, N: Shaped] Probe<E, N, 0> => Ty<N>;
    [N] Probe<Term, N, 1> => Ty<N>;
    [T] Probe<T, T, 2> => Ty<Underived>;
    [T] Probe<Unfit<T>, T, 3> => Ty<Underived>;
    [E, N] Probe<E, N, 4> => Ty<N>;
    [N] Unchecked<N> => Ty<N>;
}
