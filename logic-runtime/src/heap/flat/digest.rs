//! All that the machine needs from an atom's `Hash`, gathered in one pass.

use std::hash::{DefaultHasher, Hasher};
use std::sync::OnceLock;

use super::atom::AnyAtom;

/// How many bytes of a transcript are always kept. Few values agree for longer.
const OPENING: usize = 256;

pub(crate) struct Digest {
    pub(super) fingerprint: u64,
    /// How many bytes the `Hash` wrote.
    pub(super) written: usize,
    opening: Box<[u8]>,
    /// Made only to order two values with one opening.
    whole: OnceLock<Box<[u8]>>,
}

impl Digest {
    pub(super) fn of(atom: &dyn AnyAtom) -> Self {
        let Scribe { hasher, written, transcript, .. } = Scribe::hear(atom, OPENING);
        Self { fingerprint: hasher.finish(), written, opening: transcript.into(), whole: OnceLock::new() }
    }

    pub(super) fn opening(&self) -> &[u8] {
        &self.opening
    }

    /// What the `Hash` of `atom` wrote, as bytes that order as its numbers and texts do.
    pub(super) fn transcript(&self, atom: &dyn AnyAtom) -> &[u8] {
        if self.opening.len() < OPENING {
            return &self.opening;
        }
        self.whole.get_or_init(|| Scribe::hear(atom, usize::MAX).transcript.into())
    }
}

struct Scribe {
    hasher: DefaultHasher,
    written: usize,
    transcript: Vec<u8>,
    limit: usize,
}

/// What each write begins with in a transcript.
enum Tag {
    Signed,
    Unsigned,
    Bytes,
}

impl Scribe {
    fn hear(atom: &dyn AnyAtom, limit: usize) -> Self {
        let mut scribe = Self { hasher: DefaultHasher::new(), written: 0, transcript: Vec::new(), limit };
        atom.feed(&mut scribe);
        scribe
    }

    fn count(&mut self, bytes: &[u8]) {
        self.hasher.write(bytes);
        self.written = self.written.saturating_add(bytes.len());
    }

    fn note(&mut self, bytes: &[u8]) {
        let room = self.limit - self.transcript.len();
        self.transcript.extend_from_slice(&bytes[..bytes.len().min(room)]);
    }

    /// A number with more digits is greater, so their count comes first.
    fn note_number(&mut self, tag: Tag, ascending: u128) {
        let zeros = ascending.leading_zeros() as usize / 8;
        self.note(&[tag as u8, (16 - zeros) as u8]);
        self.note(&ascending.to_be_bytes()[zeros..]);
    }
}

macro_rules! numbers {
    ($($tag:ident, $wide:ty, $shift:expr => $($method:ident $type:ty),*;)*) => {$($(
        fn $method(&mut self, number: $type) {
            self.count(&number.to_ne_bytes());
            self.note_number(Tag::$tag, (number as $wide ^ $shift) as u128);
        }
    )*)*};
}

impl Hasher for Scribe {
    fn finish(&self) -> u64 {
        self.hasher.finish()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.count(bytes);
        self.note(&[Tag::Bytes as u8]);
        // Two zeros end the bytes, and come before anything that could follow.
        for &byte in bytes.iter().take(self.limit - self.transcript.len()) {
            self.note(&[byte, u8::MAX][..if byte == 0 { 2 } else { 1 }]);
        }
        self.note(&[0, 0]);
    }

    numbers! {
        Signed, i128, i128::MIN =>
            write_i8 i8, write_i16 i16, write_i32 i32, write_i64 i64, write_i128 i128, write_isize isize;
        Unsigned, u128, 0 =>
            write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64, write_u128 u128, write_usize usize;
    }
}
