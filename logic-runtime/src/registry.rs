//! Numbers for static descriptors, so that a heap word can refer to one without a pointer.
//!
//! Only `'static` items are entered, so the table is bounded by the size of the program.

use std::any::Any;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{PoisonError, RwLock};

type Entry = (&'static str, &'static (dyn Any + Sync));

static ENTRIES: RwLock<Vec<Entry>> = RwLock::new(Vec::new());

/// A descriptor's cached word, made from its number on first use. Zero until then.
#[derive(Debug)]
pub(crate) struct Ticket(AtomicU64);

impl Ticket {
    pub(crate) const fn new() -> Self {
        Self(AtomicU64::new(0))
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    /// Enters `item` and caches `word(number)`, which must not be zero.
    #[cold]
    pub(crate) fn issue(
        &self,
        name: &'static str,
        item: &'static (dyn Any + Sync),
        word: impl FnOnce(u32) -> u64,
    ) -> u64 {
        let mut entries = ENTRIES.write().unwrap_or_else(PoisonError::into_inner);
        if self.get() == 0 {
            self.0.store(word(entries.len() as u32), Ordering::Relaxed);
            entries.push((name, item));
        }
        self.get()
    }
}

fn entry(number: u32) -> Entry {
    ENTRIES.read().unwrap_or_else(PoisonError::into_inner)[number as usize]
}

pub(crate) fn name(number: u32) -> &'static str {
    entry(number).0
}

pub(crate) fn item<T: Any>(number: u32) -> &'static T {
    let item: &'static dyn Any = entry(number).1;
    item.downcast_ref().expect("a word's tag says which kind of descriptor it numbers")
}

/// As `item`, and puts it in a copy of part of the registry, which needs no lock.
#[cold]
pub(crate) fn cache<T: Any>(copy: &mut Vec<Option<&'static T>>, number: usize) -> &'static T {
    copy.resize(copy.len().max(number + 1), None);
    copy[number].insert(item(number as u32))
}
