//! Symbols, each of which is one word.
//!
//! A short one holds its own spelling, so that a literal is a constant. A long one holds its number in `names`.
//! One that finds no room there is a blob.

use std::sync::atomic::{AtomicU64, Ordering};

use super::names::NAMES;
use super::{Atom, Header, Heap, Text, Word};

/// How many codes of five bits a packed name has. The macro's `Scalar::is_word` counts them too.
const CODES: usize = 12;

/// The most bytes of a numbered name, so that a few cannot fill the table.
const LONGEST: usize = 256;

// Zero ends a name, and the letters come next. These two are followed by a code that says which.
const DIGIT: u8 = 28;
const CAPITAL: u8 = 29;
const UNDERSCORE: u8 = 27;

/// A literal that is too long to be a constant. It is looked up once.
pub struct LongName {
    text: Text<'static>,
    /// Its word, `UNASKED` or `REFUSED`.
    word: AtomicU64,
}

// Neither is the word of a symbol.
const UNASKED: u64 = 0;
const REFUSED: u64 = 1;

impl LongName {
    pub const fn new(name: &'static str) -> Self {
        Self { text: Text::long_symbol(name), word: AtomicU64::new(UNASKED) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&'static self) -> Text<'static> {
        self.text.with_word(match self.word.load(Ordering::Acquire) {
            UNASKED => self.look_up(),
            REFUSED => None,
            word => Some(Word(word)),
        })
    }

    #[cold]
    #[inline(never)]
    fn look_up(&self) -> Option<Word> {
        let word = Word::numbered_name(self.text);
        self.word.store(word.map_or(REFUSED, |word| word.0), Ordering::Release);
        word
    }
}

impl<'a> Text<'a> {
    pub(crate) fn symbol(name: &'a str) -> Self {
        let text = Self::long_symbol(name);
        text.with_word(Word::try_symbol(name).or_else(|| Word::numbered_name(text)))
    }
}

impl Word {
    /// A symbol that the macro knows to be short.
    pub const fn symbol(name: &str) -> Self {
        Self::try_symbol(name).expect("the macro and the runtime agree on which symbols are words")
    }

    /// The header of `'name(..)` with `arity` arguments.
    pub const fn compound(name: &str, arity: usize) -> Self {
        let hash = if let Some(symbol) = Self::try_symbol(name) { mix(symbol.0) } else { hash_of_long_name(name) };
        Self::header(Header::Compound, hash, arity + 1)
    }

    /// Its first code is zero, which no packed name has. Then come its number, and the hash for its headers.
    fn numbered_name(text: Text<'_>) -> Option<Self> {
        let hash = hash_of_long_name(Some(text.as_str()).filter(|name| name.len() <= LONGEST)?);
        let number = NAMES.number(hash, text.long())?;
        Some(Self::packed_name(u64::from(hash) << 28 | (number as u64) << 5))
    }

    /// The number and the hash of a numbered name.
    #[inline]
    fn as_numbered_name(self) -> Option<(usize, u32)> {
        let codes = self.as_packed_name().filter(|codes| codes & 31 == 0)?;
        Some(((codes & 0xfff_ffff) as usize >> 5, (codes >> 28) as u32))
    }

    /// Any seven bytes fit, and so do twelve letters and underscores, where a digit or a capital counts as two.
    #[inline]
    pub(super) const fn try_symbol(name: &str) -> Option<Self> {
        if name.len() <= 7 {
            return Self::short_text(Atom::Symbol, name);
        }
        let (mut rest, mut codes, mut count) = (name.as_bytes(), 0, 0);
        while let [byte, others @ ..] = rest {
            let (first, second) = match *byte {
                b'a'..=b'z' => (*byte - b'a' + 1, None),
                b'_' => (UNDERSCORE, None),
                b'0'..=b'9' => (DIGIT, Some(*byte - b'0')),
                b'A'..=b'Z' => (CAPITAL, Some(*byte - b'A')),
                _ => return None,
            };
            let (code, width) = match second {
                Some(second) => ((second as u64) << 5 | first as u64, 2),
                None => (first as u64, 1),
            };
            if count + width > CODES {
                return None;
            }
            (rest, codes, count) = (others, codes | code << (5 * count), count + width);
        }
        Some(Self::packed_name(codes))
    }

    /// The bytes of a packed name, with zeros after them.
    pub(super) fn spelling(self) -> [u8; 16] {
        let (mut bytes, mut codes) = ([0; 16], self.as_packed_name().unwrap_or(0));
        let mut next = || {
            let code = codes as u8 & 31;
            codes >>= 5;
            code
        };
        for byte in &mut bytes {
            *byte = match next() {
                0 => break,
                UNDERSCORE => b'_',
                DIGIT => b'0' + next(),
                CAPITAL => b'A' + next(),
                letter => b'a' + letter - 1,
            };
        }
        bytes
    }
}

#[inline]
const fn mix(bits: u64) -> u32 {
    ((bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

const fn hash_of_long_name(name: &str) -> u32 {
    let (mut rest, mut hash) = (name.as_bytes(), 0_u64);
    while let [byte, others @ ..] = rest {
        (rest, hash) = (others, hash.wrapping_mul(257).wrapping_add(*byte as u64));
    }
    mix(hash)
}

impl Heap {
    /// The header and raw words of a followed string or symbol, unless its own word spells it.
    #[inline]
    pub(super) fn long_spelling(&self, text: Word) -> Option<&[Word]> {
        if text.is_blob() {
            Some(self.blob_words(text))
        } else {
            text.as_numbered_name().map(|(number, _)| NAMES.blob(number))
        }
    }

    #[inline]
    pub(crate) fn is_symbol(&self, word: Word) -> bool {
        word.is_atom(Atom::Symbol)
            || word.as_packed_name().is_some()
            || word.is_blob() && self.cells[word.address()].is_kind(Header::Symbol)
    }

    pub(crate) fn as_symbol(&self, word: Word) -> Option<String> {
        if word.as_packed_name().is_some() && word.as_numbered_name().is_none() {
            let bytes = word.spelling();
            return Some(bytes.into_iter().take_while(|&byte| byte != 0).map(char::from).collect());
        }
        self.is_symbol(word).then(|| self.string_in(word, Vec::new()))?
    }

    /// As `Word::compound`, for a name that is a term.
    #[inline]
    pub(crate) fn compound_header(&self, symbol: Word, arity: usize) -> Word {
        if symbol.is_blob() {
            return Word::compound(&self.as_symbol(symbol).unwrap_or_default(), arity);
        }
        let hash = symbol.as_numbered_name().map_or_else(|| mix(symbol.0), |(_, hash)| hash);
        Word::header(Header::Compound, hash, arity + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heap::compare::Order;

    #[test]
    fn a_literal_is_looked_up_once_even_if_it_finds_no_room() {
        for (length, is_word) in [(LONGEST, true), (LONGEST + 1, false)] {
            let literal = Box::leak(Box::new(LongName::new("x".repeat(length).leak())));
            let words = [literal.text().short(), literal.text().short()];
            assert_eq!(words, [Text::symbol(&"x".repeat(length)).short(); 2]);
            assert_eq!(words[0].is_some(), is_word);
            assert_ne!(literal.word.load(Ordering::Relaxed), UNASKED);
        }
    }

    #[test]
    fn every_form_keeps_the_spelling_and_its_order() {
        let stems =
            ["", "a", "abcdef", "abcdefg", "abcdefgh", "zzzzzzzzz", "abcdefghij", "abcdefghijk", "abcdefghijkl"];
        let ends = ["", "a", "z", "_", "0", "9", "A", "Z", "\0", " ", "é", "mnopqrstuvwxyz"];
        let names: Vec<String> = stems.iter().flat_map(|stem| ends.map(|end| format!("{stem}{end}"))).collect();
        let heap = &mut Heap::default();
        let mut words: Vec<Word> = names.iter().map(|name| heap.text(Text::symbol(name))).collect();
        assert_eq!(heap.top(), 0, "each is one word");
        // As if the table were full.
        let crowded = ["abcdefghijklm", "abcdefghijklmnopqrstuvwxy"].map(str::to_owned);
        words.extend(crowded.iter().map(|name| heap.text(Text::long_symbol(name))));
        let names = [&names[..], &crowded].concat();
        for (name, &word) in names.iter().zip(&words) {
            assert_eq!(heap.as_symbol(word).as_ref(), Some(name));
            assert_eq!(heap.compound_header(word, 2), Word::compound(name, 2));
            for (other_name, &other) in names.iter().zip(&words) {
                assert_eq!(heap.unify(word, other), name == other_name);
                let ordering = heap.compare(word, other, Order::Partial).ok().flatten();
                assert_eq!(ordering, Some(name.cmp(other_name)), "{name:?} and {other_name:?}");
            }
        }
    }
}
