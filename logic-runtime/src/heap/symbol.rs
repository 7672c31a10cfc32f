//! Symbols. Nearly all are one word that holds their own spelling, and the rest are blobs.
//!
//! A table of symbols would make every one a word. But it would have to know when the last copy of one
//! that came at run time is gone, from any heap, store or thread, or else grow for ever. Here the form
//! depends on the spelling alone, so a literal is a constant and nothing is shared.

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

    /// The header of `'name(..)` with `arity` arguments.
    pub const fn compound(name: &str, arity: usize) -> Self {
        if let Some(symbol) = Self::try_symbol(name) {
            return Self::hashed_compound(symbol.0, arity);
        }
        let (mut rest, mut hash) = (name.as_bytes(), 0_u64);
        while let [byte, others @ ..] = rest {
            (rest, hash) = (others, hash.wrapping_mul(257).wrapping_add(*byte as u64));
        }
        Self::hashed_compound(hash, arity)
    }

    #[inline]
    const fn hashed_compound(name: u64, arity: usize) -> Self {
        let hash = (name ^ name >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        Self::header(Header::Compound, hash as u32, arity + 1)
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

impl Heap {
    #[inline]
    pub(crate) fn is_symbol(&self, word: Word) -> bool {
        word.is_atom(Atom::Symbol)
            || word.as_packed_name().is_some()
            || word.is_blob() && self.cells[word.address()].is_kind(Header::Symbol)
    }

    pub(crate) fn as_symbol(&self, word: Word) -> Option<String> {
        if word.as_packed_name().is_some() {
            let bytes = word.spelling();
            return Some(bytes.into_iter().take_while(|&byte| byte != 0).map(char::from).collect());
        }
        self.is_symbol(word).then(|| self.string_in(word, Vec::new()))?
    }

    /// As `Word::compound`, for a name that is a term.
    #[inline]
    pub(crate) fn compound_header(&self, symbol: Word, arity: usize) -> Word {
        if symbol.is_blob() {
            Word::compound(&self.as_symbol(symbol).unwrap_or_default(), arity)
        } else {
            Word::hashed_compound(symbol.0, arity)
        }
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
