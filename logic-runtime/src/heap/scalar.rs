//! Numbers, text and opaque values. Each has one representation, so equal means equal words.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::{Atom, Header, Heap, Word};

/// What an `Opaque` holds, without its type.
pub(crate) trait Foreign: Any + Send + Sync {
    fn equals(&self, other: &dyn Foreign) -> bool;
    /// The same in every run, since it orders a table's answers.
    fn fingerprint(&self) -> u64;
    fn type_name(&self) -> &'static str;
}

impl<T: Eq + Hash + Send + Sync + 'static> Foreign for T {
    fn equals(&self, other: &dyn Foreign) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish()
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }
}

/// A string or symbol literal, packed at compile time if it is short.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    short: Option<Word>,
    kind: Header,
    text: &'a str,
}

impl<'a> Text<'a> {
    pub const fn string(text: &'a str) -> Self {
        Self { short: Word::short_text(Atom::String, text), kind: Header::String, text }
    }

    pub const fn symbol(text: &'a str) -> Self {
        Self { short: Word::short_text(Atom::Symbol, text), kind: Header::Symbol, text }
    }

    pub(crate) fn as_str(self) -> &'a str {
        self.text
    }

    pub(crate) fn short(self) -> Option<Word> {
        self.short
    }

    /// The header and raw words of the long form.
    #[inline]
    pub(crate) fn long(self) -> impl Iterator<Item = Word> {
        let pack = |chunk: &[u8]| {
            let mut bytes = [0; 8];
            bytes[..chunk.len()].copy_from_slice(chunk);
            Word(u64::from_be_bytes(bytes))
        };
        std::iter::once(Word::blob_header(self.kind, self.text.len())).chain(self.text.as_bytes().chunks(8).map(pack))
    }
}

pub(crate) fn big_integer(value: i128) -> [Word; 3] {
    [Word::blob_header(Header::Integer, 16), Word((value >> 64) as u64), Word(value as u64)]
}

/// Zero has one sign and NaN one pattern, so that unification is reflexive and agrees with `<=`.
pub(crate) fn float(value: f64) -> [Word; 2] {
    let value = if value.is_nan() { f64::NAN } else { value + 0.0 };
    [Word::blob_header(Header::Float, 8), Word(value.to_bits())]
}

impl Heap {
    pub(crate) fn blob(&mut self, words: impl IntoIterator<Item = Word>) -> Word {
        let at = self.top();
        self.cells.extend(words);
        Word::blob(at)
    }

    /// A blob's header and raw words.
    pub(crate) fn blob_words(&self, blob: Word) -> &[Word] {
        let at = blob.address();
        self.cells.range(at..at + 1 + self.cells[at].blob_words())
    }

    fn blob_of(&self, word: Word, kind: Header) -> Option<&[Word]> {
        word.is_blob().then(|| self.blob_words(word)).filter(|words| words[0].kind() == kind)
    }

    #[inline(always)]
    pub fn integer(&mut self, value: i128) -> Word {
        Word::try_small(value).unwrap_or_else(|| self.blob(big_integer(value)))
    }

    pub fn float(&mut self, value: f64) -> Word {
        self.blob(float(value))
    }

    #[inline(always)]
    pub fn text(&mut self, text: Text<'_>) -> Word {
        match text.short {
            Some(word) => word,
            None => self.long_text(text),
        }
    }

    #[inline(never)]
    fn long_text(&mut self, text: Text<'_>) -> Word {
        self.blob(text.long())
    }

    /// A string literal, which is a list where its type is `Vec<char>`.
    #[inline(always)]
    pub fn string(&mut self, text: Text<'_>, as_chars: bool) -> Word {
        if as_chars { self.chars(text.text) } else { self.text(text) }
    }

    fn chars(&mut self, text: &str) -> Word {
        text.chars().rev().fold(Word::NIL, |tail, head| self.cons(Word::char(head), tail))
    }

    /// Whether a dereferenced word could unify with the literal.
    #[inline(always)]
    pub fn admits_text(&self, word: Word, text: Text<'_>, as_chars: bool) -> bool {
        match text.short {
            _ if as_chars => true,
            Some(short) => word.admits(short),
            None => word.is_var() || word.is_blob() && self.is_long_text(word, text),
        }
    }

    #[inline(never)]
    fn is_long_text(&self, blob: Word, text: Text<'_>) -> bool {
        text.long().zip(self.blob_words(blob)).all(|(expected, &found)| expected == found)
    }

    #[inline]
    pub(crate) fn as_integer(&self, word: Word) -> Option<i128> {
        if word.is_small() {
            return Some(word.as_small().into());
        }
        self.blob_of(word, Header::Integer).map(|words| i128::from(words[1].0 as i64) << 64 | i128::from(words[2].0))
    }

    pub(crate) fn as_float(&self, word: Word) -> Option<f64> {
        self.blob_of(word, Header::Float).map(|words| f64::from_bits(words[1].0))
    }

    pub(crate) fn as_string(&self, word: Word) -> Option<String> {
        self.as_text(word, Atom::String, Header::String)
    }

    pub(crate) fn as_symbol(&self, word: Word) -> Option<String> {
        self.as_text(word, Atom::Symbol, Header::Symbol)
    }

    fn as_text(&self, word: Word, short: Atom, long: Header) -> Option<String> {
        let bytes: Vec<u8> = if word.atom_kind() == Some(short) {
            word.0.to_be_bytes()[..7].iter().copied().take_while(|&byte| byte != 0).collect()
        } else {
            let words = self.blob_of(word, long)?;
            let mut bytes = Vec::with_capacity(words.len() * 8);
            words[1..].iter().for_each(|word| bytes.extend_from_slice(&word.0.to_be_bytes()));
            bytes.truncate(words[0].payload() as usize);
            bytes
        };
        String::from_utf8(bytes).ok()
    }

    pub(crate) fn as_foreign(&self, word: Word) -> Option<&Arc<dyn Foreign>> {
        self.blob_of(word, Header::Host)?;
        self.host_any(word).downcast_ref()
    }

    pub(crate) fn blobs_equal(&self, a: Word, b: Word) -> bool {
        match (self.as_foreign(a), self.as_foreign(b)) {
            (Some(a), Some(b)) => a.equals(&**b),
            _ => self.blob_words(a) == self.blob_words(b),
        }
    }
}
