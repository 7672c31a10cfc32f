//! Text and other blobs. Each text has one representation, so equal means equal words.

use super::{Atom, Header, Heap, Word};

/// A string or symbol literal, with its first and last words packed at compile time.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    short: Option<Word>,
    /// The header and first raw word of the long form, which has at least one.
    start: [Word; 2],
    last: Word,
    text: &'a str,
}

/// Up to the first eight bytes, so that words order as their texts do.
#[inline]
const fn pack(bytes: &[u8]) -> Word {
    if let Some(&whole) = bytes.first_chunk() {
        return Word(u64::from_be_bytes(whole));
    }
    // The pieces overlap, unless the length is just right.
    let length = bytes.len();
    Word(match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&first), Some(&last)) => {
            (u32::from_be_bytes(first) as u64) << 32 | (u32::from_be_bytes(last) as u64) << (64 - 8 * length)
        }
        _ if length == 0 => 0,
        _ => placed(bytes, 0) | placed(bytes, length / 2) | placed(bytes, length - 1),
    })
}

#[inline(always)]
const fn placed(bytes: &[u8], at: usize) -> u64 {
    (bytes[at] as u64) << (56 - 8 * at)
}

/// The last raw word of a long text. It is read with the bytes before it, which are then shifted out.
#[inline(always)]
const fn last_word(bytes: &[u8]) -> Word {
    match bytes.last_chunk() {
        Some(&end) => Word(u64::from_be_bytes(end) << (bytes.len().wrapping_neg() % 8 * 8)),
        None => pack(bytes),
    }
}

impl<'a> Text<'a> {
    #[inline(always)]
    const fn new(short: Option<Word>, long: Header, text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let (first, last) = if short.is_some() { (Word::NIL, Word::NIL) } else { (pack(bytes), last_word(bytes)) };
        Self { short, start: [Word::blob_header(long, bytes.len()), first], last, text }
    }

    #[inline]
    pub const fn string(text: &'a str) -> Self {
        Self::new(Word::short_text(Atom::String, text), Header::String, text)
    }

    /// A symbol as a blob.
    pub(super) const fn long_symbol(text: &'a str) -> Self {
        Self::new(None, Header::Symbol, text)
    }

    /// The same long text, as this word if there is one.
    #[inline(always)]
    pub(super) fn with_word(self, short: Option<Word>) -> Self {
        Self { short, ..self }
    }

    pub(crate) fn as_str(self) -> &'a str {
        self.text
    }

    pub(crate) fn short(self) -> Option<Word> {
        self.short
    }

    /// The header and raw words of the long form.
    #[inline]
    pub(crate) fn long(self) -> impl Iterator<Item = Word> + Clone {
        self.start.into_iter().chain(middle(self.text)).chain((self.text.len() > 8).then_some(self.last))
    }
}

/// The raw words of a long text, between the first and the last.
#[inline(always)]
fn middle(text: &str) -> impl Iterator<Item = Word> + Clone {
    let inner = text.as_bytes().get(8..text.len().wrapping_sub(1)).unwrap_or_default();
    inner.as_chunks().0.iter().map(|&bytes| Word(u64::from_be_bytes(bytes)))
}

impl Heap {
    pub(crate) fn blob(&mut self, words: impl IntoIterator<Item = Word>) -> Word {
        let at = self.top();
        self.cells.extend(words);
        Word::blob(at)
    }

    /// A blob's header and raw words.
    #[inline]
    pub(crate) fn blob_words(&self, blob: Word) -> &[Word] {
        let at = blob.address();
        self.cells.range(at..at + 1 + self.cells[at].blob_words())
    }

    #[inline]
    pub(super) fn blob_of(&self, word: Word, kind: Header) -> Option<&[Word]> {
        word.is_blob().then(|| self.blob_words(word)).filter(|words| words[0].kind() == kind)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&mut self, text: Text<'_>) -> Word {
        match text.short {
            Some(word) => word,
            None => self.long_text(text.start[0], text.start[1], text.last, text.text),
        }
    }

    #[inline(never)]
    fn long_text(&mut self, header: Word, first: Word, last: Word, text: &str) -> Word {
        let blob = Word::blob(self.top());
        match text.len() {
            ..=8 => self.cells.push([header, first]),
            9..=16 => self.cells.push([header, first, last]),
            _ => self.push_longer_text(header, first, last, text),
        }
        blob
    }

    #[inline(never)]
    fn push_longer_text(&mut self, header: Word, first: Word, last: Word, text: &str) {
        self.cells.push([header, first]);
        self.cells.extend(middle(text));
        self.cells.push([last]);
    }

    /// A string literal, which is a list where its type is `Vec<char>`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn string(&mut self, text: Text<'_>, as_chars: bool) -> Word {
        if as_chars { self.chars(text.text) } else { self.text(text) }
    }

    fn chars(&mut self, text: &str) -> Word {
        text.chars().rev().fold(Word::NIL, |tail, head| self.cons(Word::char(head), tail))
    }

    /// Whether a dereferenced word could unify with the literal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn admits_text(&self, word: Word, text: Text<'_>, as_chars: bool) -> bool {
        match text.short {
            _ if as_chars => true,
            Some(short) => word.admits(short),
            None => word.is_var() || self.is_long_text(word, text),
        }
    }

    /// Unifies a followed word with a string or a symbol, which is built only if it is to be bound.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unify_string(&mut self, word: Word, text: Text<'_>, as_chars: bool) -> bool {
        if as_chars || word.is_var() {
            let string = self.string(text, as_chars);
            self.unify_followed(word, string)
        } else {
            self.is_text(word, text)
        }
    }

    #[inline(always)]
    fn is_text(&self, word: Word, text: Text<'_>) -> bool {
        text.short.map_or_else(|| self.is_long_text(word, text), |short| word == short)
    }

    #[inline(always)]
    fn is_long_text(&self, word: Word, text: Text<'_>) -> bool {
        word.is_blob() && self.parts(word) == text.start && self.ends_as(word, text.last, text.text)
    }

    /// For a blob with the header and the first word of `text`.
    #[inline(never)]
    fn ends_as(&self, blob: Word, last: Word, text: &str) -> bool {
        let (second, end) = (blob.address() + 2, blob.address() + text.len().div_ceil(8));
        self.cells[end] == last
            && (text.len() <= 16 || middle(text).zip(second..end).all(|(expected, at)| self.cells[at] == expected))
    }

    /// A hash of its ends whose top bits are good, if `word` is a string of at most `longest` bytes.
    #[inline(always)]
    pub(crate) fn hash_of_string(&self, word: Word, longest: usize) -> Option<u64> {
        let ends = if word.is_blob() {
            let [header, first] = self.parts(word);
            (header.is_kind(Header::String) && header.payload() as usize <= longest).then_some(())?;
            header.0 ^ first.0 ^ self.cells[word.address() + header.blob_words()].0.rotate_left(29)
        } else {
            word.is_atom(Atom::String).then_some(word.0)?
        };
        Some(ends.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// Whether the string `word` is `text`, which is not known until run time.
    #[inline(always)]
    pub(crate) fn spells(&self, word: Word, text: &str) -> bool {
        let bytes = text.as_bytes();
        if !word.is_blob() {
            let packed = word.payload() << 8;
            return bytes.len() == 8 - packed.trailing_zeros() as usize / 8 && pack(bytes).0 == packed;
        }
        let (whole, at) = (bytes.as_chunks().0, word.address());
        self.cells[at].payload() as usize == bytes.len()
            && whole.iter().zip(at + 1..).all(|(&chunk, at)| self.cells[at].0 == u64::from_be_bytes(chunk))
            && self.cells[at + bytes.len().div_ceil(8)] == last_word(bytes)
    }

    #[inline]
    pub(crate) fn is_string(&self, word: Word) -> bool {
        word.is_atom(Atom::String) || word.is_blob() && self.cells[word.address()].is_kind(Header::String)
    }

    pub(crate) fn as_string(&self, word: Word) -> Option<String> {
        self.is_string(word).then(|| self.string_in(word, Vec::new()))?
    }

    /// The text of a string, or of a symbol that is not packed, in the room that `bytes` has.
    #[inline(never)]
    pub(crate) fn string_in(&self, text: Word, mut bytes: Vec<u8>) -> Option<String> {
        let short = [Word(text.payload() << 8)];
        let (length, words) = match self.long_spelling(text) {
            Some([header, raw @ ..]) => (header.payload() as usize, raw),
            _ => (8 - short[0].0.trailing_zeros() as usize / 8, &short[..]),
        };
        if bytes.capacity() < 8 * words.len() {
            bytes = Vec::with_capacity(8 * words.len());
        }
        bytes.clear();
        words.iter().for_each(|word| bytes.extend_from_slice(&word.0.to_be_bytes()));
        bytes.truncate(length);
        String::from_utf8(bytes).ok()
    }

    pub(crate) fn blobs_equal(&self, a: Word, b: Word) -> bool {
        let header = self.cells[a.address()];
        if header != self.cells[b.address()] {
            return false;
        }
        match (self.as_foreign(a), self.as_foreign(b)) {
            (Some(a), Some(b)) => a == b,
            _ => self.blob_words(a) == self.blob_words(b),
        }
    }
}
