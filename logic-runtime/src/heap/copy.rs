//! Copying terms out of the heap as tokens, and back in.

use std::rc::Rc;

use super::flat::{Flat, Numbering, Renaming, SMALL, Slice};
use super::repeats::Visited;
use super::{Atom, Header, Heap, Word, flag};
use crate::hashing::Map;

/// Why a term was not written to its end.
enum Unfinished {
    Limit,
    MostlyRepeats,
}

impl Heap {
    /// Appends `term` to `out`, in space linear in its distinct subterms. False if a limit was met.
    pub(crate) fn export(&mut self, term: Word, numbering: &mut Numbering, out: &mut Flat) -> bool {
        let (tokens, foreign) = (out.tokens.len(), out.foreign.len());
        match self.write_tree(term, numbering, out, Some(Visited::new())) {
            Ok(()) => true,
            Err(Unfinished::Limit) => false,
            Err(Unfinished::MostlyRepeats) => {
                out.tokens.truncate(tokens);
                out.foreign.truncate(foreign);
                self.write_graph(term, numbering, out)
            }
        }
    }

    /// As `export`, with each subterm written wherever it occurs.
    pub(crate) fn export_in_full(&mut self, term: Word, numbering: &mut Numbering, out: &mut Flat) -> bool {
        self.write_tree(term, numbering, out, None).is_ok()
    }

    /// With `visited`, it gives up on a large term that is mostly repeats.
    #[inline]
    fn write_tree(
        &mut self,
        term: Word,
        numbering: &mut Numbering,
        out: &mut Flat,
        mut visited: Option<Visited>,
    ) -> Result<(), Unfinished> {
        self.stack.clear();
        self.stack.push(term);
        while let Some(word) = self.stack.pop() {
            let (word, before) = (self.follow(word), self.stack.len() + out.tokens.len());
            if word.is_list() {
                self.push_spine(word);
            } else if word.is_structure() {
                let children = self.children(word);
                self.stack.push(self.key(word));
                self.stack.extend(self.cells.range(children).iter().rev());
            } else {
                self.write_leaf(word, numbering, out);
            }
            // Each word on the stack will be at least one token.
            let size = self.stack.len() + out.tokens.len();
            if size > SMALL && word.is_pointer() && !word.is_var() {
                // Lists that share only their tails differ at the start, so a list goes by its last cell.
                let address = if word.is_list() { self.last_cell(word) } else { word.address() };
                if visited.as_mut().is_some_and(|visited| visited.is_mostly_repeats(address, size - before)) {
                    return Err(Unfinished::MostlyRepeats);
                }
            }
            if !(if size - before > 64 { self.within_limits(size) } else { self.tick(size) }) {
                return Err(Unfinished::Limit);
            }
        }
        Ok(())
    }

    fn last_cell(&self, list: Word) -> usize {
        let tail = |&cell: &Word| Some(self.follow(self.parts::<2>(cell)[1])).filter(|tail| tail.is_list());
        std::iter::successors(Some(list), tail).last().unwrap_or(list).address()
    }

    /// Writes each list cell, structure and blob once, and a repeat wherever it occurs again.
    #[cold]
    fn write_graph(&mut self, term: Word, numbering: &mut Numbering, out: &mut Flat) -> bool {
        out.has_repeats = true;
        // The order in which each address was completed.
        let mut completed: Map<usize, usize> = Map::default();
        let mut pending = vec![(term, false)];
        while let Some((word, has_its_parts)) = pending.pop() {
            let word = self.follow(word);
            if word.is_var() || !word.is_pointer() {
                self.write_leaf(word, numbering, out);
            } else if let Some(order) = completed.get(&word.address()) {
                out.tokens.push(Word::blob_header(Header::Repeat, completed.len() - order));
            } else if word.is_blob() {
                self.write_leaf(word, numbering, out);
                completed.insert(word.address(), completed.len());
            } else if has_its_parts {
                out.tokens.push(if word.is_list() { Flat::list(1) } else { self.key(word) });
                completed.insert(word.address(), completed.len());
            } else {
                pending.push((word, true));
                pending.extend(self.cells.range(self.children(word)).iter().rev().map(|&part| (part, false)));
            }
            if !self.tick(out.tokens.len()) {
                return false;
            }
        }
        true
    }

    #[inline]
    fn write_leaf(&self, word: Word, numbering: &mut Numbering, out: &mut Flat) {
        if word.is_var() {
            out.tokens.push(Flat::variable(numbering.number(word), word.has(flag::UNIVERSAL)));
        } else if !word.is_blob() {
            out.tokens.push(word);
        } else if let Some(value) = self.as_foreign(word) {
            out.push_foreign(value.clone());
        } else {
            out.tokens.extend_from_slice(self.blob_words(word));
        }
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

    /// Allocates what importing `flat` is going to need.
    pub(crate) fn make_room_for(&mut self, flat: &Flat) {
        let (mut cells, mut widest) = (0, 0);
        for (_, piece) in flat.pieces().filter(|(_, piece)| piece[0].is_header()) {
            let elements = if piece[0].kind() == Header::List { piece[0].payload() as usize } else { 0 };
            let fields = if elements > 0 || piece[0].is_blob_header() { 0 } else { piece[0].arity() };
            (cells, widest) = (cells + 2 * elements + fields + piece.len(), widest.max(elements + 1));
        }
        self.cells.reserve(cells);
        self.stack.clear();
        self.stack.reserve_exact(widest);
    }

    /// Builds the terms in `flat`, and returns the last. Their constraints are left in `posted`.
    pub(crate) fn import(&mut self, flat: &Flat, renaming: &mut Renaming) -> Word {
        let mut stack = std::mem::take(&mut self.stack);
        stack.clear();
        self.import_all(flat.whole(), renaming, &mut stack);
        let term = stack.pop().unwrap_or(Word::NIL);
        self.stack = stack;
        term
    }

    /// Builds each term in `flat` and pushes it on `stack`.
    pub(crate) fn import_all(&mut self, flat: Slice<'_>, renaming: &mut Renaming, stack: &mut Vec<Word>) {
        let (mut foreign, mut completed) = (flat.foreign.iter(), Vec::new());
        for (_, piece) in flat.pieces() {
            let token = piece[0];
            if token.atom_kind() == Some(Atom::Variable) {
                let flags = if token.payload() & 1 == 1 { flag::UNIVERSAL } else { 0 };
                stack.push(*renaming.entry(token).or_insert_with(|| self.fresh_with(flags)));
            } else if token == Word::END_OF_SCOPE {
                renaming.clear();
            } else if !token.is_header() {
                stack.push(token);
            } else if token.kind() == Header::Repeat {
                stack.push(completed[completed.len() - token.payload() as usize]);
            } else {
                let term = match token.kind() {
                    Header::Host => foreign.next().map(|value| self.host(Rc::new(value.clone()))),
                    _ if token.is_blob_header() => Some(self.blob(piece.iter().copied())),
                    _ => self.assemble(token, stack),
                };
                stack.extend(term);
                completed.extend(term.filter(|_| flat.has_repeats));
            }
        }
        // One import can outweigh many steps, so the memory limit is checked soon.
        if flat.tokens.len() > 256 {
            self.alert();
        }
    }

    /// Builds terms that are ground.
    pub(crate) fn import_ground(&mut self, terms: Slice<'_>) -> Vec<Word> {
        let mut words = Vec::new();
        self.import_all(terms, &mut Renaming::default(), &mut words);
        words
    }

    fn assemble(&mut self, header: Word, stack: &mut Vec<Word>) -> Option<Word> {
        let count = header.parts();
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

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, RandomState};
    use std::sync::Arc;

    use super::*;
    use crate::heap::Text;
    use crate::heap::flat::atom::Held;
    use crate::heap::flat::foreign::Foreign;

    /// A term of `depth` levels, each of which holds the one below twice: as fields, or as head and tail.
    fn doubled(heap: &mut Heap, depth: usize, last: u8) -> Word {
        let opaque = heap.host(Rc::new(Foreign::Atom(Arc::new(Held::new(last, None)))));
        let leaves = [heap.fresh(), heap.text(Text::string("a text of several words")), opaque];
        (0..depth).fold(heap.list(&leaves, Word::NIL), |below, level| match level % 3 {
            0 => heap.structure_from(Word::tuple(2), &[below, below]),
            _ => heap.cons(below, below),
        })
    }

    fn flat(heap: &mut Heap, term: Word, export: fn(&mut Heap, Word, &mut Numbering, &mut Flat) -> bool) -> Flat {
        let mut flat = Flat::default();
        assert!(export(heap, term, &mut Numbering::default(), &mut flat));
        flat
    }

    #[test]
    fn the_two_forms_of_a_term_are_equal_and_hash_alike() {
        let (heap, hasher) = (&mut Heap::default(), RandomState::new());
        for depth in 0..14 {
            let (term, other) = (doubled(heap, depth, 0), doubled(heap, depth, 1));
            let (shared, full) = (flat(heap, term, Heap::export), flat(heap, term, Heap::export_in_full));
            assert!(shared == full && hasher.hash_one(&shared) == hasher.hash_one(&full), "at {depth}");
            assert!(shared != flat(heap, other, Heap::export) && shared != flat(heap, other, Heap::export_in_full));
            let copy = heap.import(&shared, &mut Renaming::default());
            assert!(flat(heap, copy, Heap::export_in_full).tokens == full.tokens, "at {depth}");
        }
    }

    #[test]
    fn a_copy_is_linear_in_the_distinct_subterms() {
        let heap = &mut Heap::default();
        let term = doubled(heap, 200, 0);
        assert!(flat(heap, term, Heap::export).tokens.len() < 500);

        let tails: Vec<Word> =
            std::iter::successors(Some(Word::NIL), |&tail| Some(heap.cons(Word::UNIT, tail))).take(2000).collect();
        let term = heap.list(&tails, Word::NIL);
        assert!(flat(heap, term, Heap::export).tokens.len() < 10_000);
    }
}
