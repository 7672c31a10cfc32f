//! The completed tables that a store keeps for later queries.
//!
//! All snapshots of a store share one cache. A table names the version of each relation that it
//! read, and serves just the snapshots that have those versions. So a change has nothing to evict.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use hashbrown::HashMap;

use super::segment::Segment;
use crate::heap::Word;
use crate::heap::flat::Flat;

const DEFAULT_BYTES: usize = 256 << 20;
/// How many tables one call keeps, for snapshots that differ in what it reads.
const VERSIONS: usize = 4;
/// What it takes to find a table.
const ENTRY_BYTES: usize = 256;

/// Tells one state of a `facts` relation from all others, in every store.
pub(crate) type Version = u64;

/// A relation, by the header of its calls, and the columns that a call of it binds.
pub(crate) type CallPattern = (Word, u64);

pub(crate) struct SharedTable {
    pub(crate) rows: Segment,
    /// Each by the number of its site.
    pub(crate) reads: Vec<(u32, Version)>,
    call: Arc<Flat>,
    bytes: usize,
    last_use: AtomicU64,
}

#[derive(Default)]
pub(crate) struct Cache {
    contents: RwLock<Contents>,
    clock: AtomicU64,
}

struct Contents {
    /// Each table with its key in `queue`.
    by_call: HashMap<Arc<Flat>, Vec<(u64, Arc<SharedTable>)>>,
    /// By a time at or before their last use. A reader only stamps its table, and eviction moves it.
    queue: BTreeMap<u64, Arc<SharedTable>>,
    patterns: Vec<CallPattern>,
    bytes: usize,
    max_bytes: usize,
}

impl Default for Contents {
    fn default() -> Self {
        let (by_call, queue, patterns) = Default::default();
        Self { by_call, queue, patterns, bytes: 0, max_bytes: DEFAULT_BYTES }
    }
}

impl Cache {
    // Only the `Eq` of an opaque value can panic under the lock, and then nothing has been changed.
    fn read(&self) -> RwLockReadGuard<'_, Contents> {
        self.contents.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Contents> {
        self.contents.write().unwrap_or_else(PoisonError::into_inner)
    }

    fn now(&self) -> u64 {
        self.clock.fetch_add(1, Ordering::Relaxed)
    }

    /// The table of `call` for a snapshot whose relations have these versions.
    pub(super) fn get(&self, call: &Flat, version: impl Fn(u32) -> Version) -> Option<Arc<SharedTable>> {
        let is_current = |table: &SharedTable| table.reads.iter().all(|&(relation, read)| version(relation) == read);
        let table = self.read().by_call.get(call)?.iter().find(|(_, table)| is_current(table))?.1.clone();
        table.last_use.store(self.now(), Ordering::Relaxed);
        Some(table)
    }

    /// The patterns of all calls that have been kept.
    pub(super) fn patterns(&self) -> Vec<CallPattern> {
        self.read().patterns.clone()
    }

    pub(super) fn insert(&self, call: &Flat, pattern: Option<CallPattern>, rows: Segment, reads: Vec<(u32, Version)>) {
        let bytes = ENTRY_BYTES + call.bytes() + rows.rows.bytes() + size_of_val(&reads[..]);
        let (call, now) = (Arc::new(call.clone()), self.now());
        let table = Arc::new(SharedTable { rows, reads, call, bytes, last_use: AtomicU64::new(now) });
        // Dropped after the lock is, since they may hold users' values.
        let _evicted = self.write().insert(now, pattern, &table);
    }

    pub(super) fn set_max_bytes(&self, bytes: usize) {
        let mut contents = self.write();
        contents.max_bytes = bytes;
        let _evicted = contents.make_room();
        drop(contents);
    }
}

impl Contents {
    /// Returns the tables that it evicts.
    fn insert(&mut self, now: u64, pattern: Option<CallPattern>, table: &Arc<SharedTable>) -> Vec<Arc<SharedTable>> {
        if table.bytes > self.max_bytes {
            return Vec::new();
        }
        let versions = self.by_call.entry(table.call.clone()).or_default();
        // Another thread may have filled it meanwhile.
        if versions.iter().any(|(_, other)| other.reads == table.reads) {
            return Vec::new();
        }
        versions.push((now, table.clone()));
        let least_used = versions.iter().min_by_key(|(_, table)| table.last_use.load(Ordering::Relaxed));
        let surplus = least_used.filter(|_| versions.len() > VERSIONS).map(|&(key, _)| key);
        self.queue.insert(now, table.clone());
        self.bytes += table.bytes;
        self.patterns.extend(pattern.filter(|pattern| !self.patterns.contains(pattern)));
        let surplus = surplus.and_then(|key| self.remove(key));
        surplus.into_iter().chain(self.make_room()).collect()
    }

    /// Evicts the least recently used tables until the rest fit.
    fn make_room(&mut self) -> Vec<Arc<SharedTable>> {
        let mut evicted = Vec::new();
        while self.bytes > self.max_bytes
            && let Some((&key, table)) = self.queue.first_key_value()
        {
            let (last_use, table) = (table.last_use.load(Ordering::Relaxed), table.clone());
            if last_use <= key {
                evicted.extend(self.remove(key));
                continue;
            }
            let entries = self.by_call.get_mut(&table.call).into_iter().flatten();
            entries.filter(|entry| entry.0 == key).for_each(|entry| entry.0 = last_use);
            self.queue.remove(&key);
            self.queue.insert(last_use, table);
        }
        evicted
    }

    fn remove(&mut self, key: u64) -> Option<Arc<SharedTable>> {
        let table = self.queue.remove(&key)?;
        self.bytes -= table.bytes;
        let versions = self.by_call.get_mut(&table.call)?;
        versions.retain(|entry| entry.0 != key);
        if versions.is_empty() {
            self.by_call.remove(&table.call);
        }
        Some(table)
    }
}
