//! Allocating variables, lists and structures.

use std::any::Any;
use std::rc::Rc;

use super::{Header, Heap, Word, flag};

impl Heap {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fresh(&mut self) -> Word {
        self.fresh_with(flag::NAKED)
    }

    /// A new variable that is about to be stored inside a term.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fresh_part(&mut self) -> Word {
        self.fresh_with(0)
    }

    /// A `_` inside a disequality.
    pub fn universal(&mut self) -> Word {
        self.fresh_with(flag::UNIVERSAL)
    }

    #[inline(always)]
    pub(crate) fn fresh_with(&mut self, flags: u64) -> Word {
        let var = Word::var(self.top(), flags);
        self.cells.push([var]);
        var
    }

    /// Prepares a word to be stored inside a term.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn embed(&mut self, part: Word) -> Word {
        if part.is_var() { self.embed_variable(part) } else { part }
    }

    #[cold]
    #[inline(never)]
    fn embed_variable(&mut self, var: Word) -> Word {
        let part = self.follow(var);
        if part.0 & 255 != flag::NAKED {
            return part;
        }
        // Not trailed: a variable that has lost the flag is only checked more than it needs.
        let dressed = Word(part.0 & !flag::NAKED);
        self.cells[part.address()] = dressed;
        dressed
    }

    /// The variable that will live `offset` cells into the next term to be built.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hole(&self, offset: usize) -> Word {
        Word::var(self.top() + offset, 0)
    }

    /// Builds a list cell from embedded words or holes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pair(&mut self, [head, tail]: [Word; 2]) -> Word {
        let at = self.top();
        self.cells.push([head, tail]);
        Word::list(at, head.0 & tail.0)
    }

    /// Builds a structure from its header, and embedded words or holes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn structure<const N: usize>(&mut self, parts: [Word; N]) -> Word {
        let at = self.top();
        self.cells.push(parts);
        Word::structure(at, parts.iter().skip(1).fold(1, |ground, part| ground & part.0))
    }

    #[inline]
    pub(crate) fn cons(&mut self, head: Word, tail: Word) -> Word {
        let parts = [self.embed(head), self.embed(tail)];
        self.pair(parts)
    }

    pub(crate) fn structure_from(&mut self, header: Word, fields: &[Word]) -> Word {
        let (at, mut ground) = (self.top(), 1);
        self.cells.push([header]);
        for &field in fields {
            let field = self.embed(field);
            ground &= field.0;
            self.cells.push([field]);
        }
        Word::structure(at, ground)
    }

    /// Builds a constructor from some embedded fields or holes, by position. The others are fresh.
    pub fn partial(&mut self, key: Word, given: &[(usize, Word)], universal: bool) -> Word {
        if !key.is_header() {
            return key;
        }
        let (at, mut ground) = (self.top(), u64::from(given.len() == key.arity()));
        let flags = if universal { flag::UNIVERSAL } else { 0 };
        self.cells.push([key]);
        self.cells.extend((1..=key.arity()).map(|offset| Word::var(at + offset, flags)));
        for &(index, field) in given {
            ground &= field.0;
            self.cells[at + 1 + index] = field;
        }
        Word::structure(at, ground)
    }

    pub fn list(&mut self, elements: &[Word], tail: Word) -> Word {
        let tail = self.embed(tail);
        elements.iter().rev().fold(tail, |tail, &head| {
            let head = self.embed(head);
            self.pair([head, tail])
        })
    }

    /// A structure of the machine's own. It is never unified, so what it holds stays naked.
    #[inline]
    pub(crate) fn record(&mut self, fields: &[Word]) -> Word {
        self.raw(Word::header(Header::Record, 0, fields.len()), fields)
    }

    #[inline]
    pub(crate) fn raw(&mut self, header: Word, fields: &[Word]) -> Word {
        let at = self.top();
        self.cells.push([header]);
        self.cells.push_all(fields);
        Word::structure(at, 0)
    }

    /// A cell of one of the machine's own lists.
    pub(crate) fn link(&mut self, head: Word, tail: Word) -> Word {
        let at = self.top();
        self.cells.push([head, tail]);
        Word::list(at, 0)
    }

    pub(crate) fn links(&mut self, items: &[Word]) -> Word {
        items.iter().rev().fold(Word::NIL, |tail, &head| self.link(head, tail))
    }

    /// Keeps a Rust value alive for as long as the returned word is reachable.
    pub(crate) fn host(&mut self, value: Rc<dyn Any>) -> Word {
        let at = self.top();
        self.cells.push([Word::blob_header(Header::Host, 8), Word(self.hosts.len() as u64)]);
        self.hosts.push(value);
        Word::blob(at)
    }

    pub(crate) fn host_any(&self, word: Word) -> &Rc<dyn Any> {
        &self.hosts[self.cells[word.address() + 1].0 as usize]
    }

    /// A value that the machine itself put on the heap.
    pub(crate) fn hosted<T: Any>(&self, word: Word) -> Rc<T> {
        self.host_any(word).clone().downcast().expect("each builtin reads back what it stored")
    }
}
