//! The order of ground terms: that of Rust's `PartialOrd` on the values that they stand for.

use std::cmp::Ordering;

use super::shape::Shape;
use super::{Atom, Header, Heap, Word};

/// Two terms of different types, or of a type without an order.
pub(crate) struct Incomparable(pub(crate) Word, pub(crate) Word);

impl Heap {
    /// `None` if a NaN decides, or if a limit was met.
    pub(crate) fn compare(&mut self, a: Word, b: Word) -> Result<Option<Ordering>, Incomparable> {
        self.pairs.clear();
        self.pairs.push((a, b));
        while let Some((a, b)) = self.pairs.pop() {
            let (a, b) = (self.follow(a), self.follow(b));
            let order = self.compare_heads(a, b)?;
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
            for (left, right) in self.children(a).zip(self.children(b)).rev() {
                self.pairs.push((self.cells[left], self.cells[right]));
            }
            if !self.tick(0) {
                return Ok(None);
            }
        }
        Ok(Some(Ordering::Equal))
    }

    fn compare_heads(&self, a: Word, b: Word) -> Result<Option<Ordering>, Incomparable> {
        fn by<T: PartialOrd>(a: Word, b: Word, read: impl Fn(Word) -> Option<T>) -> Option<Option<Ordering>> {
            Some(read(a)?.partial_cmp(&read(b)?))
        }
        let same_atom = || {
            let kind = a.atom_kind().filter(|&kind| b.atom_kind() == Some(kind) && kind != Atom::Constructor);
            kind.map(|_| Some(a.0.cmp(&b.0)))
        };
        let constructors = || {
            let (left, right) = (self.key(a), self.key(b));
            if left == right && (!left.is_header() || matches!(left.kind(), Header::Tuple | Header::Constructor)) {
                return (!a.is_blob()).then_some(Some(Ordering::Equal));
            }
            let (left, right) = (Shape::of(left)?, Shape::of(right)?);
            (left.owner == right.owner).then(|| Some(left.rank.cmp(&right.rank)))
        };
        by(a, b, |word| self.as_integer(word))
            .or_else(same_atom)
            .or_else(|| by(a, b, |word| (word == Word::NIL || word.is_list()).then(|| word.is_list())))
            .or_else(|| by(a, b, |word| self.as_float(word)))
            .or_else(|| by(a, b, |word| self.as_string(word)))
            .or_else(|| by(a, b, |word| self.name_and_arity(word)))
            .or_else(constructors)
            .ok_or(Incomparable(a, b))
    }

    /// Symbols and free-form structures order by name, then by number of arguments.
    fn name_and_arity(&self, word: Word) -> Option<(String, usize)> {
        let key = self.key(word);
        if key.is_header() && key.kind() == Header::Compound {
            Some((self.as_symbol(self.follow(self.field(word, 0)))?, key.arity()))
        } else {
            Some((self.as_symbol(word)?, 0))
        }
    }
}
