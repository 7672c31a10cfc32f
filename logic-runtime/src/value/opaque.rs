//! Any Rust value as an atom.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use super::canonical::{NoSingles, Plain};
use super::decode::{Read, Reader};
use super::encode::{Encode, Writer};
use super::{Canonical, Logic};
use crate::heap::Word;
use crate::heap::flat::atom::{Held, Traits};
use crate::heap::flat::foreign::Foreign;

/// Carries a Rust value through clauses as an atom, which unifies by `Eq`.
///
/// The value is shared, never copied. It is hashed once, and is equal to its clones without being
/// compared. Clauses reach it through Rust blocks, by `Deref`. They order it by its `PartialOrd`,
/// and show it by its `Debug`, if it has those and its type is not a generic parameter to them.
pub struct Opaque<T>(Arc<Held<T>>);

impl<T> Opaque<T> {
    /// Wraps `value`.
    pub fn new(value: T) -> Self {
        Self(Arc::new(Held::new(value, None)))
    }
}

impl<T> Clone for Opaque<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Opaque<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T: Default> Default for Opaque<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: fmt::Debug> fmt::Debug for Opaque<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Opaque").field(&**self).finish()
    }
}

impl<T: PartialEq> PartialEq for Opaque<T> {
    fn eq(&self, other: &Self) -> bool {
        // `Arc` skips the comparison of a value with itself, if the value is `Eq`.
        self.0 == other.0
    }
}

impl<T: Eq> Eq for Opaque<T> {}

impl<T: Hash> Hash for Opaque<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(self, state);
    }
}

impl<T: 'static> Canonical for Opaque<T> {
    type Type = Self;
    type Opaques = Self;
}

impl<T> Plain for Opaque<T> {}
impl<T> NoSingles for Opaque<T> {}

/// What the value of an [`Opaque`] needs.
pub trait Atomic: Eq + Hash + Send + Sync + 'static {}

#[diagnostic::do_not_recommend]
impl<T: Eq + Hash + Send + Sync + 'static> Atomic for T {}

#[diagnostic::do_not_recommend]
impl<T: Atomic> Encode for Opaque<T> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.foreign(Foreign::Atom(self.0.clone()));
    }
}

#[diagnostic::do_not_recommend]
impl<T: Atomic> Logic for Opaque<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        let atom = reader.heap.as_atom(reader.heap.follow(word)).filter(|atom| !atom.is_bare()).cloned();
        let held = atom.and_then(|atom| (atom as Arc<dyn Any + Send + Sync>).downcast().ok());
        held.map(Self).ok_or_else(|| reader.mismatch::<Self>(word))
    }
}

/// For a value of a type that is an atom by itself.
pub(super) fn bare_atom<T: Atomic>(value: T, traits: &'static Traits) -> Foreign {
    Foreign::Atom(Arc::new(Held::new(value, Some(traits))))
}

#[diagnostic::do_not_recommend]
impl Encode for Foreign {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.foreign(self.clone());
    }
}

pub(super) fn read_atom<T: Clone + 'static>(reader: &mut Reader<'_>, word: Word) -> Read<T> {
    let value = reader.heap.as_atom(reader.heap.follow(word)).and_then(|atom| atom.value().downcast_ref().cloned());
    value.ok_or_else(|| reader.mismatch::<T>(word))
}
