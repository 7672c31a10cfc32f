//! Text and other blobs. Each text has one representation, so equal means equal words.

use super::{Atom, Header, Heap, Word};

/// A string or symbol literal, with its first word packed at compile time.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    short: Option<Word>,
    /// The header and first raw word of the long form, which has at least one.
    start: [Word; 2],
    text: &'a str,
}

/// Up to the first eight bytes, so that words order as their texts do.
#[inline]
const fn pack(bytes: &[u8]) -> Word {
    if let Some(&whole) = bytes.first_chunk() {
        return Word(u64::from_be_bytes(whole));
    }
    let (mut word, mut at) = (0, 0);
    while at < bytes.len() {
        word |= (bytes[at] as u64) << (56 - 8 * at);
        at += 1;
    }
    Word(word)
}

impl<'a> Text<'a> {
    #[inline]
    const fn new(short: Option<Word>, long: Header, text: &'a str) -> Self {
        let start = [Word::blob_header(long, text.len()), pack(text.as_bytes())];
        Self { short, start, text }
    }

    pub const fn string(text: &'a str) -> Self {
        Self::new(Word::short_text(Atom::String, text), Header::String, text)
    }

    pub const fn symbol(text: &'a str) -> Self {
        Self::new(Word::try_symbol(text), Header::Symbol, text)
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
        self.start.into_iter().chain(rest_of(self.text))
    }
}

/// The raw words of a long text, after the first.
#[inline]
fn rest_of(text: &str) -> impl Iterator<Item = Word> {
    let (bytes, whole) = (text.as_bytes(), text.len() / 8);
    // The last word is read with the bytes before it, which are then shifted out.
    let last =
        bytes.last_chunk().map_or(0, |&end| u64::from_be_bytes(end).unbounded_shl(64 - 8 * (text.len() % 8) as u32));
    (1..text.len().div_ceil(8)).map(move |at| if at < whole { pack(&bytes[8 * at..]) } else { Word(last) })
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

    #[inline(always)]
    pub fn text(&mut self, text: Text<'_>) -> Word {
        match text.short {
            Some(word) => word,
            None => self.long_text(text.start[0], text.start[1], text.text),
        }
    }

    #[inline(never)]
    fn long_text(&mut self, header: Word, first: Word, text: &str) -> Word {
        let blob = Word::blob(self.top());
        self.cells.push([header, first]);
        self.cells.extend(rest_of(text));
        blob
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
            None => word.is_var() || self.is_long_text(word, text),
        }
    }

    /// Unifies a followed word with a string or a symbol, which is built only if it is to be bound.
    #[inline(always)]
    pub fn unify_string(&mut self, word: Word, text: Text<'_>, as_chars: bool) -> bool {
        if as_chars || word.is_var() {
            let string = self.string(text, as_chars);
            self.unify_followed(word, string)
        } else {
            text.short.map_or_else(|| self.is_long_text(word, text), |short| word == short)
        }
    }

    #[inline(always)]
    fn is_long_text(&self, word: Word, text: Text<'_>) -> bool {
        word.is_blob() && self.parts(word) == text.start && self.ends_as(word, text.text)
    }

    #[inline(never)]
    fn ends_as(&self, blob: Word, text: &str) -> bool {
        rest_of(text).zip(&self.blob_words(blob)[2..]).all(|(expected, &found)| expected == found)
    }

    #[inline]
    pub(crate) fn is_string(&self, word: Word) -> bool {
        word.is_atom(Atom::String) || word.is_blob() && self.cells[word.address()].is_kind(Header::String)
    }

    pub(crate) fn as_string(&self, word: Word) -> Option<String> {
        let bytes = if word.is_atom(Atom::String) {
            word.0.to_be_bytes()[..7].iter().copied().take_while(|&byte| byte != 0).collect()
        } else {
            self.is_string(word).then(|| self.bytes_of(word))?
        };
        String::from_utf8(bytes).ok()
    }

    /// The contents of a blob of text.
    pub(super) fn bytes_of(&self, blob: Word) -> Vec<u8> {
        let words = self.blob_words(blob);
        let mut bytes = words[1..].iter().map(|word| word.0.to_be_bytes()).collect::<Vec<_>>().into_flattened();
        bytes.truncate(words[0].payload() as usize);
        bytes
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
