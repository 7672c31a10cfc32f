//! Any Rust value as an atom.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use super::canonical::Plain;
use super::decode::{Read, Reader};
use super::encode::{Encode, Writer};
use super::{Canonical, Logic};
use crate::heap::Word;
use crate::heap::foreign::Foreign;
use crate::heap::foreign::atom::Held;

/// Carries a Rust value through clauses as an atom: it unifies by `Eq`, and has no order.
///
/// The value is shared, never copied. Clauses reach it through Rust blocks, by `Deref`.
pub struct Opaque<T>(Arc<Held<T>>);

impl<T> Opaque<T> {
    /// Wraps `value`.
    pub fn new(value: T) -> Self {
        Self(Arc::new(Held::new(value)))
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

#[diagnostic::do_not_recommend]
impl<T: Eq + Hash + Send + Sync + 'static> Encode for Opaque<T> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.foreign(Foreign::Atom(self.0.clone()));
    }
}

#[diagnostic::do_not_recommend]
impl<T: Eq + Hash + Send + Sync + 'static> Logic for Opaque<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        let value = reader.heap.as_atom(reader.heap.follow(word)).cloned();
        let value = value.and_then(|value| (value as Arc<dyn Any + Send + Sync>).downcast().ok());
        value.map(Self).ok_or_else(|| reader.mismatch::<Self>(word))
    }
}
