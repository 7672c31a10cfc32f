//! Values that a term holds by pointer, and so shares with stores, tables and other threads.

pub(crate) mod atom;
mod digest;

use std::sync::Arc;

use self::atom::AnyAtom;

#[derive(Clone)]
pub(crate) enum Foreign {
    Atom(Arc<dyn AnyAtom>),
}

impl Foreign {
    pub(crate) fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Atom(a), Self::Atom(b)) => Arc::ptr_eq(a, b) || a.equals(&**b),
        }
    }

    /// The same for equal values.
    pub(crate) fn fingerprint(&self) -> u64 {
        match self {
            Self::Atom(atom) => atom.digest().fingerprint,
        }
    }

    /// A guess at the memory that this owns.
    pub(crate) fn weight(&self) -> usize {
        match self {
            Self::Atom(atom) => size_of_val(&**atom).saturating_add(atom.digest().written),
        }
    }
}
