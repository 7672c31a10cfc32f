//! A Rust value that clauses do not look inside.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::digest::Digest;
use crate::by_type::ByType;

pub type Compare = fn(&dyn Any, &dyn Any) -> Option<Ordering>;
pub type Show = fn(&dyn Any, &mut fmt::Formatter<'_>) -> fmt::Result;

/// The traits that an atom's type need not have.
#[derive(Clone, Copy)]
pub struct Traits {
    pub compare: Option<Compare>,
    pub show: Option<Show>,
}

// `Opaque<T>` cannot tell what `T` has. Code that knows `T` says so here.
pub(crate) static KNOWN_ORDERS: ByType<Compare> = ByType::new();
pub(crate) static KNOWN_DEBUGS: ByType<Show> = ByType::new();

pub(crate) fn compare<T: PartialOrd + 'static>(a: &dyn Any, b: &dyn Any) -> Option<Ordering> {
    a.downcast_ref::<T>()?.partial_cmp(b.downcast_ref()?)
}

pub(crate) fn show<T: fmt::Debug + 'static>(value: &dyn Any, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    value.downcast_ref::<T>().ok_or(fmt::Error)?.fmt(f)
}

pub(crate) struct Held<T> {
    pub(crate) value: T,
    notes: Notes,
}

pub(crate) struct Notes {
    /// For a type that is an atom by itself, and not in an `Opaque`.
    bare: Option<&'static Traits>,
    digest: OnceLock<Digest>,
}

impl<T> Held<T> {
    pub(crate) fn new(value: T, bare: Option<&'static Traits>) -> Self {
        Self { value, notes: Notes { bare, digest: OnceLock::new() } }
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
    fn size(&self) -> usize;
    fn type_name(&self) -> &'static str;
    fn equals(&self, other: &dyn AnyAtom) -> bool;
    fn feed(&self, hasher: &mut dyn Hasher);
    fn notes(&self) -> &Notes;
}

impl<T: Eq + Hash + Send + Sync + 'static> AnyAtom for Held<T> {
    fn value(&self) -> &dyn Any {
        &self.value
    }

    fn size(&self) -> usize {
        size_of::<T>()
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

    fn notes(&self) -> &Notes {
        &self.notes
    }
}

impl dyn AnyAtom {
    pub(super) fn digest(&self) -> &Digest {
        self.notes().digest.get_or_init(|| Digest::of(self))
    }

    pub(crate) fn is_bare(&self) -> bool {
        self.notes().bare.is_some()
    }

    /// `None` unless both are of one type, and that is known to have an order.
    pub(crate) fn order_with(&self, other: &Self) -> Option<Compare> {
        let id = self.value().type_id();
        let compare = self.notes().bare.map_or_else(|| KNOWN_ORDERS.get(id), |traits| traits.compare);
        compare.filter(|_| other.value().type_id() == id)
    }

    pub(crate) fn debug(&self) -> Option<Show> {
        self.notes().bare.map_or_else(|| KNOWN_DEBUGS.get(self.value().type_id()), |traits| traits.show)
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
