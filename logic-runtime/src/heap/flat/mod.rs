//! Terms outside any heap, as tokens in postfix order.
//!
//! A large term that shares its subterms refers back to them, and does not repeat their tokens.
//! Equality and hashing do not depend on which form a term has.
//!
//! A term may hold a `foreign` value by pointer. One kind of those, a `collection`, holds such terms in turn.

pub(crate) mod atom;
pub(crate) mod collection;
mod digest;
pub(crate) mod foreign;

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::{DefaultHashBuilder, HashMap};

use self::foreign::Foreign;
use super::{Atom, Header, Word};
use crate::hashing::Map;

/// Terms of at most this many tokens are always written in full.
pub(super) const SMALL: usize = 1024;

/// A sequence of terms. A token is an atom, a blob, a repeat, or a header that takes the terms before it.
#[derive(Clone, Default)]
pub(crate) struct Flat {
    pub(crate) tokens: Vec<Word>,
    /// One for each `Host` blob, in order. The blob itself holds a fingerprint.
    pub(crate) foreign: Vec<Foreign>,
    /// Some token may be a `Header::Repeat`. Written in full, this would be more than `SMALL`.
    pub(super) has_repeats: bool,
}

/// Some of the terms of a `Flat`. They compare as they are written, so repeats make them differ.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Slice<'a> {
    pub(crate) tokens: &'a [Word],
    pub(crate) foreign: &'a [Foreign],
    pub(crate) has_repeats: bool,
}

impl<'a> Slice<'a> {
    /// Each token with its position, and with the raw words that follow it if it is a blob's header.
    pub(super) fn pieces(self) -> impl Iterator<Item = (usize, &'a [Word])> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let (at, token) = (next, self.tokens.get(next)?);
            next += 1 + if token.is_blob_header() { token.blob_words() } else { 0 };
            Some((at, &self.tokens[at..next]))
        })
    }
}

impl Flat {
    #[inline]
    pub(crate) fn whole(&self) -> Slice<'_> {
        Slice { tokens: &self.tokens, foreign: &self.foreign, has_repeats: self.has_repeats }
    }

    /// The terms from one of `starts` up to another.
    pub(crate) fn between(&self, start: (usize, usize), end: (usize, usize)) -> Slice<'_> {
        Slice { tokens: &self.tokens[start.0..end.0], foreign: &self.foreign[start.1..end.1], ..self.whole() }
    }

    /// Where each term begins among the tokens and among the foreign values, and then where the last
    /// ends. The terms are ground, and have no repeats.
    pub(super) fn starts(&self) -> Vec<(usize, usize)> {
        let (mut starts, mut foreign) = (Vec::new(), 0);
        for (at, piece) in self.pieces() {
            let token = piece[0];
            if token.is_header() && !token.is_blob_header() && token.parts() > 0 {
                // It begins where its first part does.
                starts.truncate(starts.len() + 1 - token.parts());
            } else {
                starts.push((at, foreign));
                foreign += usize::from(token.is_header() && token.kind() == Header::Host);
            }
        }
        starts.push((self.tokens.len(), foreign));
        starts
    }

    /// Takes what was written after so many tokens and foreign values.
    pub(crate) fn split_off(&mut self, (tokens, foreign): (usize, usize)) -> Self {
        Self { tokens: self.tokens.split_off(tokens), foreign: self.foreign.split_off(foreign), has_repeats: false }
    }

    pub(crate) fn clear(&mut self) {
        self.tokens.clear();
        self.foreign.clear();
        self.has_repeats = false;
    }

    pub(crate) fn push_foreign(&mut self, value: Foreign) {
        self.tokens.extend([Word::blob_header(Header::Host, 8), Word(value.fingerprint())]);
        self.foreign.push(value);
    }

    pub(crate) fn variable(number: usize, universal: bool) -> Word {
        let number = if (number as u64) < LARGE_NUMBERS { number as u64 } else { stand_in_for(number) };
        Word::atom(Atom::Variable, number << 1 | u64::from(universal))
    }

    /// Ends a list of `length` elements and a tail.
    pub(crate) fn list(length: usize) -> Word {
        Word::blob_header(Header::List, length)
    }

    /// The whole of this, if it is one ground word.
    pub(crate) fn as_word(&self) -> Option<Word> {
        match self.tokens[..] {
            [word] if !word.is_header() && word.atom_kind() != Some(Atom::Variable) => Some(word),
            _ => None,
        }
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = (usize, &[Word])> {
        self.whole().pieces()
    }

    /// Where the variables are among the tokens.
    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> + '_ {
        self.pieces().filter(|(_, piece)| piece[0].atom_kind() == Some(Atom::Variable)).map(|(at, _)| at)
    }

    pub(crate) fn is_ground(&self) -> bool {
        self.variables().next().is_none()
    }

    /// A copy in which all variables are universal, or none is.
    pub(crate) fn quantified(&self, universal: bool) -> Self {
        let mut copy = self.clone();
        for at in self.variables() {
            copy.tokens[at] = Self::variable((self.tokens[at].payload() >> 1) as usize, universal);
        }
        copy
    }

    /// Numbers the variables of some terms in order of appearance, so that those equal up to renaming are equal.
    pub(crate) fn renumber(terms: &mut [Self]) {
        let mut numbers = Map::<Word, usize>::default();
        for term in terms {
            for at in Vec::from_iter(term.variables()) {
                let (token, next) = (term.tokens[at], numbers.len());
                term.tokens[at] = Self::variable(*numbers.entry(token).or_insert(next), token.payload() & 1 == 1);
            }
        }
    }

    /// Makes the variables of later terms distinct from those of earlier ones.
    pub(crate) fn end_scope(&mut self) {
        self.tokens.push(Word::END_OF_SCOPE);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.tokens.len() * 8 + self.foreign.len() * 16
    }

    /// One word for each term. `summarise` gives the word for a list cell, structure or blob from
    /// its tokens, in which each subterm is one word already.
    fn summaries(&self, mut summarise: impl FnMut(&[Word], Option<&Foreign>) -> Word) -> Vec<Word> {
        let (mut stack, mut completed, mut foreign) = (Vec::new(), Vec::new(), self.foreign.iter());
        for (_, piece) in self.pieces() {
            let token = piece[0];
            if !token.is_header() {
                stack.push(token);
                continue;
            }
            let mut reduce = |parts: usize, piece: &[Word], value| {
                let start = stack.len() - parts;
                stack.extend_from_slice(piece);
                let summary = summarise(&stack[start..], value);
                stack.truncate(start);
                stack.push(summary);
                summary
            };
            let summary = match token.kind() {
                Header::Repeat => {
                    stack.push(completed[completed.len() - token.payload() as usize]);
                    continue;
                }
                Header::List => (0..token.payload()).fold(Word::NIL, |_, _| reduce(2, &[Self::list(1)], None)),
                Header::Host => reduce(0, piece, foreign.next()),
                _ if token.is_blob_header() => reduce(0, piece, None),
                _ => reduce(token.arity(), piece, None),
            };
            if self.has_repeats {
                completed.push(summary);
            }
        }
        stack
    }

    /// Equality, whichever subterms each side shares: equal subterms are given one number.
    #[cold]
    fn has_same_terms(&self, other: &Self) -> bool {
        type Twins = Vec<(Option<Foreign>, Word)>;
        let (mut numbered, mut count) = (HashMap::<Vec<Word>, Twins>::new(), 0);
        let mut number = |tokens: &[Word], value: Option<&Foreign>| {
            let twins = numbered.entry_ref(tokens).or_default();
            twins.iter().find(|(twin, _)| twin.as_ref() == value).map(|&(_, number)| number).unwrap_or_else(|| {
                count += 1;
                twins.push((value.cloned(), Word::blob(count)));
                Word::blob(count)
            })
        };
        self.summaries(&mut number) == other.summaries(&mut number)
    }

    #[cold]
    fn subterm_hashes(&self) -> Vec<Word> {
        static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);
        let hasher = &*HASHER;
        self.summaries(|tokens, _| Word(hasher.hash_one(tokens)))
    }
}

/// A token has room for as many numbers again, which stand for those from this on.
const LARGE_NUMBERS: u64 = 1 << 54;

/// Only a user's own numbering, such as by a hash, comes here.
#[cold]
fn stand_in_for(number: usize) -> u64 {
    static STAND_INS: LazyLock<Mutex<Map<usize, u64>>> = LazyLock::new(Mutex::default);
    let mut stand_ins = STAND_INS.lock().unwrap_or_else(PoisonError::into_inner);
    let next = LARGE_NUMBERS + stand_ins.len() as u64;
    *stand_ins.entry(number).or_insert(next)
}

impl PartialEq for Flat {
    fn eq(&self, other: &Self) -> bool {
        if self.tokens == other.tokens {
            self.foreign == other.foreign
        } else {
            (self.has_repeats || other.has_repeats) && self.has_same_terms(other)
        }
    }
}

impl Eq for Flat {}

impl Hash for Flat {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut write = |words: &[Word]| words.iter().for_each(|word| state.write_u64(word.0));
        if self.has_repeats || self.tokens.len() > SMALL { write(&self.subterm_hashes()) } else { write(&self.tokens) }
    }
}

/// Numbers variables in order of appearance, so that terms equal up to renaming flatten alike.
#[derive(Default)]
pub(crate) struct Numbering {
    numbers: Map<usize, usize>,
    pub(crate) variables: Vec<Word>,
}

impl Numbering {
    pub(crate) fn number(&mut self, var: Word) -> usize {
        *self.numbers.entry(var.address()).or_insert_with(|| {
            self.variables.push(var);
            self.variables.len() - 1
        })
    }
}

/// The fresh variables made for the numbered ones of imported terms.
pub(crate) type Renaming = Map<Word, Word>;
