//! The strings that Rust blocks have read lately, kept to be lent again.
//!
//! A string is compared with the term before it is lent. So nothing here depends on addresses, on the
//! query, or on what a block did with it.

use crate::heap::{Heap, Word};

/// The most bytes that a kept string may have room for.
const LONGEST: usize = 256;

#[derive(Default)]
pub(in crate::machine) struct Texts {
    /// By a hash of the text.
    slots: Option<Box<[String; 256]>>,
    /// The slots of the latest strings to be lent, a byte each. A wrong one only costs a miss.
    lent: u64,
}

impl Texts {
    /// `None` unless the followed `word` is a string that is short enough.
    #[inline(always)]
    pub(super) fn lend(&mut self, heap: &Heap, word: Word) -> Option<String> {
        let slot = (heap.hash_of_string(word, LONGEST)? >> 56) as u8;
        self.lent = self.lent << 8 | u64::from(slot);
        let kept = std::mem::take(&mut self.slots.get_or_insert_with(empty)[usize::from(slot)]);
        if heap.spells(word, &kept) { Some(kept) } else { heap.string_in(word, kept.into_bytes()) }
    }

    /// Strings come back in the opposite order.
    #[inline(never)]
    pub(super) fn keep(&mut self, text: String) {
        if let Some(slots) = self.slots.as_mut().filter(|_| text.capacity() <= LONGEST) {
            let slot = usize::from(self.lent as u8);
            self.lent >>= 8;
            slots[slot] = text;
        }
    }
}

#[cold]
fn empty() -> Box<[String; 256]> {
    Box::new([const { String::new() }; 256])
}
