//! The table of the symbols that are too long to be spelt in a word, which all threads share without a lock.
//!
//! A word can be in any heap, store or thread, so no entry can ever be taken out. The table has a fixed size
//! instead. A name that finds no room will find none later either, so each name has one form for good.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Word;

const SLOTS: usize = 1 << 14;
/// How many of them one name may take.
const PROBES: usize = 16;
/// For all names together.
const MAX_WORDS: usize = 1 << 17;

/// A name's hash, and the words of its blob: none if it came when there was no room for them.
type Slot = OnceLock<(u32, Box<[Word]>)>;

pub(super) struct Names {
    slots: OnceLock<Box<[Slot]>>,
    words: AtomicUsize,
}

pub(super) static NAMES: Names = Names::new();

impl Names {
    const fn new() -> Self {
        Self { slots: OnceLock::new(), words: AtomicUsize::new(0) }
    }

    /// The number of the name with this blob. `None` if there is no room.
    pub(super) fn number(&self, hash: u32, blob: impl Iterator<Item = Word> + Clone) -> Option<usize> {
        let slots = self.slots.get_or_init(|| (0..SLOTS).map(|_| Slot::new()).collect());
        let mut probes = (0..PROBES).map(|probe| (hash as usize % SLOTS + probe) % SLOTS);
        probes.find(|&at| {
            let (its_hash, words) = slots[at].get_or_init(|| (hash, self.keep(blob.clone())));
            *its_hash == hash && words.iter().copied().eq(blob.clone())
        })
    }

    /// It runs while the slot is held, so threads that bring one name agree on whether it fitted.
    #[cold]
    fn keep(&self, blob: impl Iterator<Item = Word> + Clone) -> Box<[Word]> {
        let count = blob.clone().count();
        let add = |used: usize| Some(used + count).filter(|&used| used <= MAX_WORDS);
        let fits = self.words.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add).is_ok();
        blob.filter(|_| fits).collect()
    }

    pub(super) fn blob(&self, number: usize) -> &[Word] {
        let name = self.slots.get().and_then(|slots| slots[number].get());
        &name.expect("a number is given out after its name is entered").1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(names: &Names, id: u32, length: usize) -> Option<usize> {
        names.number(id.wrapping_mul(0x9e37_79b9) >> 8, std::iter::repeat_n(Word::small(id.into()), length))
    }

    #[test]
    fn a_name_keeps_its_number_or_its_lack_of_one() {
        for length in [1, 100] {
            let names = Names::new();
            let enter = || (0..2 * SLOTS as u32).map(|id| number(&names, id, length)).collect::<Vec<_>>();
            let [first, second] =
                std::thread::scope(|scope| [(); 2].map(|()| scope.spawn(enter)).map(|it| it.join().unwrap()));
            assert!(first == second && first == enter());
            let entered: Vec<(usize, usize)> =
                first.iter().enumerate().filter_map(|(id, number)| Some((id, (*number)?))).collect();
            let most = SLOTS.min(MAX_WORDS / length);
            assert!((most * 9 / 10..=most).contains(&entered.len()), "{} of {most}", entered.len());
            assert!(entered.iter().all(|&(id, number)| names.blob(number) == vec![Word::index(id); length]));
        }
    }
}
