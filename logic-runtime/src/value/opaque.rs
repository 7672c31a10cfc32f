//! Any Rust value as an atom.

use std::any::Any;
use std::hash::Hash;
use std::ops::Deref;
use std::sync::Arc;

use super::decode::{Read, Reader};
use super::encode::{Encode, Writer};
use super::{Canonical, Logic};
use crate::heap::Word;

/// Carries a Rust value through clauses as an atom: it unifies by `Eq`, and has no order.
///
/// The value is shared, never copied. Clauses reach it through Rust blocks, by `Deref`.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Opaque<T>(Arc<T>);

impl<T> Opaque<T> {
    /// Wraps `value`.
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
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
        &self.0
    }
}

impl<T: 'static> Canonical for Opaque<T> {
    type Type = Self;
}

#[diagnostic::do_not_recommend]
impl<T: Eq + Hash + Send + Sync + 'static> Encode for Opaque<T> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.foreign(self.0.clone());
    }
}

#[diagnostic::do_not_recommend]
impl<T: Eq + Hash + Send + Sync + 'static> Logic for Opaque<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        let value = reader.heap.as_foreign(reader.heap.follow(word)).cloned();
        let value = value.and_then(|value| (value as Arc<dyn Any + Send + Sync>).downcast().ok());
        value.map(Self).ok_or_else(|| reader.mismatch::<Self>(word))
    }
}
