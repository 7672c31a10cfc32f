//! Terms outside any heap, as tokens in postfix order: equal terms have equal tokens.

use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use super::scalar::Foreign;
use super::{Atom, Header, Heap, Word, flag};
use crate::Map;

/// A sequence of terms. A token is an atom, a blob, or a header that takes the terms before it.
#[derive(Clone, Default)]
pub(crate) struct Flat {
    pub(crate) tokens: Vec<Word>,
    /// One for each `Host` blob, in order. The blob itself holds a fingerprint.
    foreign: Vec<Arc<dyn Foreign>>,
}

impl Flat {
    pub(crate) fn clear(&mut self) {
        self.tokens.clear();
        self.foreign.clear();
    }

    pub(crate) fn push_foreign(&mut self, value: Arc<dyn Foreign>) {
        self.tokens.extend([Word::blob_header(Header::Host, 8), Word((*value).fingerprint())]);
        self.foreign.push(value);
    }

    pub(crate) fn variable(number: usize, universal: bool) -> Word {
        Word::atom(Atom::Variable, (number as u64) << 1 | u64::from(universal))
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

    /// Where the variables are among the tokens.
    fn variables(&self) -> impl Iterator<Item = usize> + '_ {
        let next = |&at: &usize| {
            self.tokens.get(at).map(|token| at + 1 + if token.is_blob_header() { token.blob_words() } else { 0 })
        };
        let is_variable =
            |&at: &usize| self.tokens.get(at).is_some_and(|token| token.atom_kind() == Some(Atom::Variable));
        std::iter::successors(Some(0), next).filter(is_variable)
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

    /// Makes the variables of later terms distinct from those of earlier ones.
    pub(crate) fn end_scope(&mut self) {
        self.tokens.push(Word::END_OF_SCOPE);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.tokens.len() * 8 + self.foreign.len() * 16
    }
}

impl PartialEq for Flat {
    fn eq(&self, other: &Self) -> bool {
        self.tokens == other.tokens && self.foreign.iter().zip(&other.foreign).all(|(a, b)| (**a).equals(&**b))
    }
}

impl Eq for Flat {}

impl Hash for Flat {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tokens.iter().for_each(|token| state.write_u64(token.0));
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

impl Heap {
    /// Appends `term` to `out`. False if a limit was met.
    pub(crate) fn export(&mut self, term: Word, numbering: &mut Numbering, out: &mut Flat) -> bool {
        self.stack.clear();
        self.stack.push(term);
        while let Some(word) = self.stack.pop() {
            let word = self.follow(word);
            if word.is_var() {
                out.tokens.push(Flat::variable(numbering.number(word), word.has(flag::UNIVERSAL)));
            } else if word.is_list() {
                self.push_spine(word);
            } else if word.is_structure() {
                let children = self.children(word);
                self.stack.push(self.key(word));
                self.stack.extend(self.cells.range(children).iter().rev());
            } else if let Some(value) = self.as_foreign(word) {
                out.push_foreign(value.clone());
            } else if word.is_blob() {
                out.tokens.extend_from_slice(self.blob_words(word));
                if self.blob_words(word).len() > 64 && !self.within_limits(out.tokens.len()) {
                    return false;
                }
            } else {
                out.tokens.push(word);
            }
            if !self.tick(out.tokens.len() + self.stack.len()) {
                return false;
            }
        }
        true
    }

    fn push_spine(&mut self, mut list: Word) {
        let start = self.stack.len();
        while list.is_list() {
            let [head, tail] = self.parts(list);
            self.stack.push(head);
            list = self.follow(tail);
        }
        self.stack.extend([list, Flat::list(self.stack.len() - start)]);
        self.stack[start..].reverse();
    }

    /// Builds the one term in `flat`. Its constraints are left in `posted`.
    pub(crate) fn import(&mut self, flat: &Flat, renaming: &mut Renaming) -> Word {
        let mut stack = std::mem::take(&mut self.stack);
        stack.clear();
        self.import_all(flat, renaming, &mut stack);
        let term = stack.pop().unwrap_or(Word::NIL);
        self.stack = stack;
        term
    }

    /// Builds each term in `flat` and pushes it on `stack`.
    pub(crate) fn import_all(&mut self, flat: &Flat, renaming: &mut Renaming, stack: &mut Vec<Word>) {
        let (mut tokens, mut foreign) = (&flat.tokens[..], flat.foreign.iter());
        while let [token, rest @ ..] = tokens {
            let token = *token;
            let raw = if token.is_blob_header() { token.blob_words() } else { 0 };
            let term = if token.atom_kind() == Some(Atom::Variable) {
                let flags = if token.payload() & 1 == 1 { flag::UNIVERSAL } else { 0 };
                Some(*renaming.entry(token).or_insert_with(|| self.fresh_with(flags)))
            } else if token == Word::END_OF_SCOPE {
                renaming.clear();
                None
            } else if !token.is_header() {
                Some(token)
            } else if token.kind() == Header::Host {
                foreign.next().map(|value| self.host(Rc::new(value.clone())))
            } else if token.is_blob_header() {
                Some(self.blob(tokens[..=raw].iter().copied()))
            } else {
                self.assemble(token, stack)
            };
            stack.extend(term);
            tokens = &rest[raw..];
        }
        // One import can outweigh many steps, so the memory limit is checked soon.
        if flat.tokens.len() > 256 {
            self.alert();
        }
    }

    fn assemble(&mut self, header: Word, stack: &mut Vec<Word>) -> Option<Word> {
        let count = if header.kind() == Header::List { header.payload() as usize + 1 } else { header.arity() };
        let start = stack.len() - count;
        let parts = &stack[start..];
        let term = match header.kind() {
            Header::List => Some(self.list(&parts[..count - 1], parts[count - 1])),
            Header::Differ => {
                self.posted.push((parts[0], parts[1]));
                None
            }
            _ => Some(self.structure_from(header, parts)),
        };
        stack.truncate(start);
        term
    }
}
