//! Values that a term holds by pointer, and so shares with stores, tables and other threads.

use std::sync::Arc;

use super::atom::AnyAtom;
use super::collection::Collection;
use crate::heap::{Header, Heap, Word};

#[derive(Clone)]
pub(crate) enum Foreign {
    Atom(Arc<dyn AnyAtom>),
    Collection(Arc<Collection>),
}

impl Foreign {
    pub(crate) fn as_collection(&self) -> Option<&Arc<Collection>> {
        if let Self::Collection(collection) = self { Some(collection) } else { None }
    }

    /// The same for equal values.
    pub(crate) fn fingerprint(&self) -> u64 {
        match self {
            Self::Atom(atom) => atom.digest().fingerprint,
            Self::Collection(collection) => collection.fingerprint,
        }
    }

    /// A guess at the memory that this owns.
    pub(crate) fn weight(&self) -> usize {
        match self {
            Self::Atom(atom) => atom.size().saturating_add(atom.digest().written),
            Self::Collection(collection) => collection.bytes,
        }
    }
}

impl PartialEq for Foreign {
    fn eq(&self, other: &Self) -> bool {
        let (mut next, mut pending) = (Some((self, other)), Vec::new());
        while let Some(pair) = next.take().or_else(|| pending.pop()) {
            let is_equal = match pair {
                (Self::Atom(a), Self::Atom(b)) => Arc::ptr_eq(a, b) || a.is_bare() == b.is_bare() && a.equals(&**b),
                (Self::Collection(a), Self::Collection(b)) => Arc::ptr_eq(a, b) || a.matches(b, &mut pending),
                _ => false,
            };
            if !is_equal {
                return false;
            }
        }
        true
    }
}

impl Heap {
    pub(crate) fn as_foreign(&self, word: Word) -> Option<&Foreign> {
        self.blob_of(word, Header::Host)?;
        self.host_any(word).downcast_ref()
    }

    pub(crate) fn as_atom(&self, word: Word) -> Option<&Arc<dyn AnyAtom>> {
        if let Foreign::Atom(atom) = self.as_foreign(word)? { Some(atom) } else { None }
    }

    pub(crate) fn as_collection(&self, word: Word) -> Option<&Arc<Collection>> {
        self.as_foreign(word)?.as_collection()
    }

    /// Builds the list of a collection's entries.
    pub(crate) fn entries(&mut self, collection: &Collection) -> Word {
        let terms = self.import_ground(collection.terms());
        terms.chunks(collection.kind().width()).rfold(Word::NIL, |rest, terms| {
            let entry = self.entry(terms);
            self.pair([entry, rest])
        })
    }

    /// What `in` gives for the terms of one entry: a set's element, or a map's pair.
    pub(crate) fn entry(&mut self, terms: &[Word]) -> Word {
        if let &[element] = terms { element } else { self.structure_from(Word::tuple(2), terms) }
    }
}
