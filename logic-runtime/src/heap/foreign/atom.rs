//! A Rust value that clauses do not look inside.

use std::any::Any;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::digest::Digest;

pub(crate) struct Held<T> {
    pub(crate) value: T,
    digest: OnceLock<Digest>,
}

impl<T> Held<T> {
    pub(crate) fn new(value: T) -> Self {
        Self { value, digest: OnceLock::new() }
    }
}

impl<T: PartialEq> PartialEq for Held<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Held<T> {}

/// A `Held` without its type.
pub(crate) trait AnyAtom: Any + Send + Sync {
    fn value(&self) -> &dyn Any;
    fn type_name(&self) -> &'static str;
    fn equals(&self, other: &dyn AnyAtom) -> bool;
    fn feed(&self, hasher: &mut dyn Hasher);
    fn digest_cell(&self) -> &OnceLock<Digest>;
}

impl<T: Eq + Hash + Send + Sync + 'static> AnyAtom for Held<T> {
    fn value(&self) -> &dyn Any {
        &self.value
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }

    fn equals(&self, other: &dyn AnyAtom) -> bool {
        other.value().downcast_ref() == Some(&self.value)
    }

    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.value.hash(&mut hasher);
    }

    fn digest_cell(&self) -> &OnceLock<Digest> {
        &self.digest
    }
}

impl dyn AnyAtom {
    pub(super) fn digest(&self) -> &Digest {
        self.digest_cell().get_or_init(|| Digest::of(self))
    }

    /// The order of the numbers and bytes that each value's `Hash` writes. No hash function takes
    /// part, so none can change it.
    pub(crate) fn order_by_hash_input(&self, other: &Self) -> Ordering {
        if std::ptr::addr_eq(self, other) {
            return Ordering::Equal;
        }
        let (mine, theirs) = (self.digest(), other.digest());
        (mine.opening().cmp(theirs.opening()))
            .then_with(|| mine.transcript(self).cmp(theirs.transcript(other)))
            .then_with(|| self.type_name().cmp(other.type_name()))
    }
}
