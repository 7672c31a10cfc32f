//! A hash table of row numbers.
//!
//! Large tables wait on memory, not on the processor. So, unlike a general table, this keeps the
//! hash beside the row: a search reads one line, growing reads no rows, and both can be asked for
//! ahead of time.

/// Open addressing. A slot is the top half of a hash and one more than a row, or zero.
#[derive(Clone, Default)]
pub(super) struct Slots {
    slots: Vec<u64>,
    used: usize,
}

const HASH: u64 = u64::MAX << 32;

impl Slots {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.used == 0
    }

    /// Where a search begins. Slots are in the order of their hashes, so growing writes in order.
    #[inline]
    fn home(&self, hash: u64) -> usize {
        ((u128::from(hash & HASH) * self.slots.len() as u128) >> 64) as usize
    }

    /// The slot of the row with this hash that `is_wanted` accepts, or else the free slot for one.
    #[inline]
    fn search(&self, hash: u64, mut is_wanted: impl FnMut(u32) -> bool) -> Result<usize, usize> {
        let mut at = self.home(hash);
        loop {
            match self.slots.get(at) {
                None | Some(0) => return Err(at),
                Some(&slot) if (slot ^ hash) & HASH == 0 && is_wanted(slot as u32 - 1) => return Ok(at),
                Some(_) => at = (at + 1) & (self.slots.len() - 1),
            }
        }
    }

    #[inline]
    pub(super) fn find(&self, hash: u64, is_wanted: impl FnMut(u32) -> bool) -> Option<u32> {
        self.search(hash, is_wanted).ok().map(|at| self.slots[at] as u32 - 1)
    }

    /// The row in the first slot that a search would read if its hash fits, else 0. It warms the cache.
    #[inline]
    pub(super) fn peek(&self, hash: u64) -> u32 {
        let slot = self.slots.get(self.home(hash)).copied().unwrap_or(0);
        (slot as u32).saturating_sub(1) * u32::from((slot ^ hash) & HASH == 0)
    }

    /// Stores `row`. If there is one that `is_same` accepts, returns it, and keeps it unless
    /// `replaces` says otherwise.
    #[inline]
    pub(super) fn put(
        &mut self,
        hash: u64,
        row: u32,
        is_same: impl FnMut(u32) -> bool,
        replaces: impl FnOnce(u32) -> bool,
    ) -> Option<u32> {
        if 3 * (self.used + 1) > 2 * self.slots.len() {
            self.grow();
        }
        let (found, slot) = (self.search(hash, is_same), hash & HASH | u64::from(row + 1));
        let (Ok(at) | Err(at)) = found;
        let old = found.is_ok().then(|| self.slots[at] as u32 - 1);
        self.used += usize::from(old.is_none());
        if old.is_none_or(replaces) {
            self.slots[at] = slot;
        }
        old
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![0; (2 * self.slots.len()).max(4)];
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|&slot| slot != 0) {
            let (Ok(at) | Err(at)) = self.search(slot, |_| false);
            self.slots[at] = slot;
        }
    }

    /// With the room that the next growth takes.
    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&self.slots[..])
    }
}

#[cfg(test)]
mod tests {
    use foldhash::SharedSeed;

    use super::Slots;
    use crate::heap::Word;
    use crate::rows::{hash, hashing};

    /// Each process has another shared seed. The bound is far above what any gives unless its hashes cluster.
    #[test]
    fn consecutive_numbers_lie_near_their_homes() {
        const ROWS: u32 = 680;
        for seed in 0..3000 {
            let shared = Box::leak(Box::new(SharedSeed::from_u64(seed)));
            let (hasher, mut slots) = (hashing::SeedableRandomState::with_seed(seed, shared), Slots::default());
            for row in 0..ROWS {
                slots.put(hash(&hasher, [Word::small(row.into())].into_iter()), row, |_| false, |_| true);
            }
            let distance = |(at, &slot): (usize, &u64)| at.wrapping_sub(slots.home(slot)) % slots.slots.len();
            let total: usize = slots.slots.iter().enumerate().filter(|&(_, &slot)| slot != 0).map(distance).sum();
            assert!(total < 10 * ROWS as usize, "seed {seed}: {total}");
        }
    }
}
