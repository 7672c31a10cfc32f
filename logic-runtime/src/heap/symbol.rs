//! Symbols. Nearly all are one word that holds their own spelling, and the rest are blobs.
//!
//! A table of symbols would make every one a word. But it would have to know when the last copy of one
//! that came at run time is gone, from any heap, store or thread, or else grow for ever. Here the form
//! depends on the spelling alone, so a literal is a constant and nothing is shared.

use super::word::{NAME_HASH, hash_byte};
use super::{Atom, Header, Heap, Word};

/// How many codes of five bits a packed name has. The macro's `Scalar::is_word` counts them too.
const CODES: usize = 12;

// Zero ends a name, and the letters come next. These two are followed by a code that says which.
const DIGIT: u8 = 28;
const CAPITAL: u8 = 29;
const UNDERSCORE: u8 = 27;

impl Word {
    /// A symbol that the macro knows to be one word.
    pub const fn symbol(name: &str) -> Self {
        Self::try_symbol(name).expect("the macro and the runtime agree on which symbols are words")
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

    /// The bytes of a symbol that is one word, with zeros after them, and how many they are.
    pub(super) fn spelling(self) -> ([u8; 16], usize) {
        let mut bytes = [0; 16];
        let Some(mut codes) = self.as_packed_name() else {
            bytes[..8].copy_from_slice(&(self.payload() << 8).to_be_bytes());
            return (bytes, 8 - (self.payload() << 8).trailing_zeros() as usize / 8);
        };
        let mut next = || {
            let code = codes as u8 & 31;
            codes >>= 5;
            code
        };
        let mut length = 0;
        loop {
            bytes[length] = match next() {
                0 => return (bytes, length),
                UNDERSCORE => b'_',
                DIGIT => b'0' + next(),
                CAPITAL => b'A' + next(),
                letter => b'a' + letter - 1,
            };
            length += 1;
        }
    }
}

impl Heap {
    #[inline]
    pub(crate) fn is_symbol(&self, word: Word) -> bool {
        word.is_atom(Atom::Symbol)
            || word.as_packed_name().is_some()
            || word.is_blob() && self.cells[word.address()].is_kind(Header::Symbol)
    }

    pub(crate) fn as_symbol(&self, word: Word) -> Option<String> {
        self.is_symbol(word).then(|| self.with_name(word, |name| String::from_utf8(name.to_vec()).ok()))?
    }

    /// As `Word::compound`, for a name that is a term.
    pub(crate) fn compound_header(&self, symbol: Word, arity: usize) -> Word {
        let hash = self.with_name(symbol, |name| name.iter().copied().fold(NAME_HASH, hash_byte));
        Word::header(Header::Compound, hash, arity + 1)
    }

    #[inline]
    fn with_name<T>(&self, symbol: Word, read: impl FnOnce(&[u8]) -> T) -> T {
        if symbol.is_blob() {
            return read(self.string_in(symbol, Vec::new()).unwrap_or_default().as_bytes());
        }
        let (bytes, length) = symbol.spelling();
        read(&bytes[..length])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heap::Text;
    use crate::heap::compare::Order;

    #[test]
    fn every_form_keeps_the_spelling_and_its_order() {
        let stems =
            ["", "a", "abcdef", "abcdefg", "abcdefgh", "zzzzzzzzz", "abcdefghij", "abcdefghijk", "abcdefghijkl"];
        let ends = ["", "a", "z", "_", "0", "9", "A", "Z", "\0", " ", "é", "mnopqrstuvwxyz"];
        let names: Vec<String> = stems.iter().flat_map(|stem| ends.map(|end| format!("{stem}{end}"))).collect();
        let heap = &mut Heap::default();
        let words: Vec<Word> = names.iter().map(|name| heap.text(Text::symbol(name))).collect();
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
