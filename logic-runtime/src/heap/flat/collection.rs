//! A set or a map.
//!
//! Its entries are ground and are kept outside any heap, so a row, a table or a branch that holds
//! it copies only a pointer.

use std::hash::{BuildHasher, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

use super::foreign::Foreign;
use super::{Flat, Slice};
use crate::heap::{Heap, Word};
use crate::sorting::{sort_by_key, sort_keys};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Set,
    Map,
}

impl Kind {
    /// The terms of one entry: an element, or a key and a value.
    pub(crate) fn width(self) -> usize {
        if self == Self::Map { 2 } else { 1 }
    }
}

/// The bytes of the living collections that one query has made.
pub(crate) type Meter = Arc<AtomicUsize>;

pub(crate) struct Collection {
    kind: Kind,
    /// The terms of each entry, with the keys ascending.
    terms: Flat,
    /// Where each term begins among the tokens and among the foreign values, and where the last ends.
    starts: Vec<(usize, usize)>,
    /// The hash of each key and the number of its entry, sorted. Look-ups and equality go by this,
    /// so that neither trusts a type's own order.
    by_hash: Vec<(u64, usize)>,
    pub(super) fingerprint: u64,
    /// With the collections inside it.
    pub(super) bytes: usize,
    meter: OnceLock<Meter>,
}

fn hash(term: Slice<'_>) -> u64 {
    static HASHER: LazyLock<foldhash::quality::RandomState> = LazyLock::new(Default::default);
    let mut state = HASHER.build_hasher();
    term.tokens.iter().for_each(|token| state.write_u64(token.0));
    state.finish()
}

/// The numbers of the entries of `terms`, in the order of their keys.
fn ascending(kind: Kind, terms: &Flat) -> Vec<usize> {
    let mut heap = Heap::default();
    let keys: Vec<Word> = heap.import_ground(terms.whole()).into_iter().step_by(kind.width()).collect();
    heap.rank(&keys)
}

impl Collection {
    /// From the ground `terms` of its entries. Entries that are equal as terms become one.
    pub(crate) fn new(kind: Kind, terms: Flat, is_sorted: bool) -> Self {
        let mut collection = Self::in_order(kind, terms);
        if !is_sorted && collection.len() > 1 {
            let order = ascending(kind, &collection.terms);
            collection = collection.only(order);
        }
        collection.index();
        let repeated = collection.repeated_entries();
        if !repeated.is_empty() {
            let kept = (0..collection.len()).filter(|entry| repeated.binary_search(entry).is_err()).collect();
            collection = collection.only(kept);
            collection.index();
        }
        collection
    }

    fn in_order(kind: Kind, terms: Flat) -> Self {
        let starts = terms.starts();
        Self { kind, terms, starts, by_hash: Vec::new(), fingerprint: 0, bytes: 0, meter: OnceLock::new() }
    }

    /// These entries, in this order.
    fn only(&self, entries: Vec<usize>) -> Self {
        let mut terms = Flat::default();
        terms.tokens.reserve_exact(self.terms.tokens.len());
        for entry in entries {
            terms.tokens.extend_from_slice(self.entry(entry).tokens);
            terms.foreign.extend_from_slice(self.entry(entry).foreign);
        }
        Self::in_order(self.kind, terms)
    }

    fn index(&mut self) {
        self.by_hash = (0..self.len()).map(|entry| (hash(self.key(entry)), entry)).collect();
        sort_keys(&mut self.by_hash);
        self.fingerprint =
            (0..self.len()).map(|entry| hash(self.entry(entry))).fold(self.kind as u64, u64::wrapping_add);
        let inner = self.terms.foreign.iter().filter_map(Foreign::as_collection).map(|inner| inner.bytes);
        let own = size_of::<Self>() + self.terms.bytes() + 16 * (self.starts.capacity() + self.by_hash.len());
        self.bytes = inner.fold(own, usize::saturating_add);
    }

    /// The entries that equal an earlier one, as those that differ only in a skipped field do. Sorted.
    fn repeated_entries(&self) -> Vec<usize> {
        let mut repeated = Vec::new();
        for run in self.runs() {
            let is_repeat =
                |&at: &usize| run[..at].iter().any(|earlier| self.entry(earlier.1) == self.entry(run[at].1));
            repeated.extend((1..run.len()).filter(is_repeat).map(|at| run[at].1));
        }
        sort_by_key(&mut repeated, |&entry| entry);
        repeated
    }

    /// The groups of entries whose keys hash alike.
    fn runs(&self) -> impl Iterator<Item = &[(u64, usize)]> {
        self.by_hash.chunk_by(|a, b| a.0 == b.0)
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    pub(crate) fn len(&self) -> usize {
        (self.starts.len() - 1) / self.kind.width()
    }

    /// The terms of all entries.
    pub(crate) fn terms(&self) -> Slice<'_> {
        self.terms.whole()
    }

    pub(crate) fn entry(&self, entry: usize) -> Slice<'_> {
        let first = entry * self.kind.width();
        self.terms.between(self.starts[first], self.starts[first + self.kind.width()])
    }

    fn key(&self, entry: usize) -> Slice<'_> {
        let first = entry * self.kind.width();
        self.terms.between(self.starts[first], self.starts[first + 1])
    }

    /// The entries with this key, which has no repeats. Only keys that a skipped field or a `via` made equal give several.
    pub(crate) fn find<'a>(&'a self, key: Slice<'a>) -> impl Iterator<Item = usize> + 'a {
        let hash = hash(key);
        let from = &self.by_hash[self.by_hash.partition_point(|entry| entry.0 < hash)..];
        from.iter().take_while(move |entry| entry.0 == hash).map(|entry| entry.1).filter(move |&at| self.key(at) == key)
    }

    /// Whether the entries are equal, given that each pair left in `pending` is.
    ///
    /// Only a run of several entries is searched by recursion. Those that agree in every token are
    /// of one size, so its depth is logarithmic.
    pub(super) fn matches<'a>(&'a self, other: &'a Self, pending: &mut Vec<(&'a Foreign, &'a Foreign)>) -> bool {
        let is_alike = (self.kind, self.len(), self.fingerprint) == (other.kind, other.len(), other.fingerprint);
        is_alike
            && self.runs().zip(other.runs()).all(|runs| match runs {
                (&[(_, mine)], &[(_, theirs)]) => {
                    let (mine, theirs) = (self.entry(mine), other.entry(theirs));
                    pending.extend(mine.foreign.iter().zip(theirs.foreign));
                    mine.tokens == theirs.tokens
                }
                (mine, theirs) => {
                    mine.len() == theirs.len()
                        && mine.iter().all(|a| theirs.iter().any(|b| self.entry(a.1) == other.entry(b.1)))
                }
            })
    }

    /// Counts this in `meter` for as long as it lives.
    pub(crate) fn charge_to(&self, meter: &Meter) {
        if self.meter.set(meter.clone()).is_ok() {
            meter.fetch_add(self.bytes, Ordering::Relaxed);
        }
    }
}

impl Drop for Collection {
    fn drop(&mut self) {
        if let Some(meter) = self.meter.get() {
            meter.fetch_sub(self.bytes, Ordering::Relaxed);
        }
        let mut orphans = std::mem::take(&mut self.terms.foreign);
        while let Some(orphan) = orphans.pop() {
            if let Foreign::Collection(inner) = orphan
                && let Some(mut inner) = Arc::into_inner(inner)
            {
                orphans.append(&mut inner.terms.foreign);
            }
        }
    }
}
