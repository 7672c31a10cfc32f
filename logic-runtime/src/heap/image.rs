//! Ground terms in the form that they have on a heap, ready to be copied to any other.

use std::hash::{Hash, Hasher};

use super::flat::{Flat, Numbering, Renaming};
use super::{Heap, Word};

/// How much of a term its fingerprint covers.
const PRINTED_TERMS: u32 = 256;
const PRINTED_DEPTH: u32 = 16;

/// Stands for the header that a list cell lacks.
const LIST: Word = Word::list(0, 0);

/// The cells of a list, structure or blob that holds no variable and no Rust value, from address 0.
pub(crate) struct Image {
    root: Word,
    cells: Box<[Word]>,
    /// The cells that hold an address.
    pointers: Box<[usize]>,
}

impl Image {
    /// As `Heap::outline`.
    pub(crate) fn outline(&self) -> Word {
        if self.root.is_list() { LIST } else { self.cells[self.root.address()] }
    }

    pub(crate) fn new(term: &Flat) -> Self {
        let mut heap = Heap::default();
        let root = heap.import(term, &mut Renaming::default());
        let (mut pointers, mut at) = (Vec::new(), 0);
        while let Some(&cell) = heap.cells.get(at) {
            pointers.extend(cell.is_pointer().then_some(at));
            at += 1 + if cell.is_blob_header() { cell.blob_words() } else { 0 };
        }
        Self { root, cells: Box::from(&*heap.cells), pointers: pointers.into() }
    }
}

/// A hash, and how many more subterms it may cover.
struct Print(u64, u32);

impl Print {
    #[inline(always)]
    fn add(&mut self, word: Word) {
        self.0 = (self.0.rotate_left(26) ^ word.0).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

impl Heap {
    /// Unifies a followed word with the term.
    #[inline(never)]
    pub(crate) fn unify_image(&mut self, word: Word, image: &Image) -> bool {
        if !word.is_blob() {
            return self.unify_copy(word, image);
        }
        // The headers are compared first, and give the lengths.
        image.root.is_blob() && image.cells.iter().zip(word.address()..).all(|(&cell, at)| self.cells[at] == cell)
    }

    #[inline(never)]
    fn unify_copy(&mut self, word: Word, image: &Image) -> bool {
        if word.is_structure() && self.key(word) != image.cells[image.root.address()] {
            return false;
        }
        let base = self.top();
        let moved = |pointer: Word| pointer.moved_to(base + pointer.address());
        self.cells.push_all(&image.cells);
        for &at in &image.pointers {
            self.cells[base + at] = moved(image.cells[at]);
        }
        // One copy can outweigh many steps, so the memory limit is checked soon.
        if image.cells.len() > 256 {
            self.alert();
        }
        self.unify_followed(word, moved(image.root))
    }

    /// The header of a followed list, structure or blob. It is neither an atom nor a fingerprint.
    #[inline(always)]
    pub(crate) fn outline(&self, term: Word) -> Word {
        if term.is_list() { LIST } else { self.cells[term.address()] }
    }

    /// For a followed list, structure or blob: a word that is the same for all that equal it, seldom for
    /// others, and never an atom. It is a variable if the part of the term that it covers has one.
    #[inline(never)]
    pub(crate) fn fingerprint(&self, term: Word) -> Word {
        let mut print = Print(0, PRINTED_TERMS);
        if term.is_blob() {
            self.blob_words(term).iter().for_each(|&word| print.add(word));
        } else if !self.print(term, &mut print, PRINTED_DEPTH) {
            return Word::UNKNOWN;
        }
        Word::blob((print.0 >> 8) as usize)
    }

    /// Hashes all of a term, whichever subterms it shares. False if it is not ground.
    pub(crate) fn hash_ground(&mut self, term: Word, state: &mut impl Hasher) -> bool {
        if !term.is_pointer() {
            state.write_u64(term.0);
            return true;
        }
        let (mut flat, mut numbering) = (Flat::default(), Numbering::default());
        self.export(term, &mut numbering, &mut flat);
        flat.hash(state);
        numbering.variables.is_empty()
    }

    /// False at a variable.
    fn print(&self, mut term: Word, print: &mut Print, depth: u32) -> bool {
        while term.is_list() || term.is_structure() {
            print.add(self.outline(term));
            let Some((&last, others)) = self.cells.range(self.children(term)).split_last() else { return true };
            for &part in others {
                let part = self.follow(part);
                if !part.is_pointer() {
                    print.add(part);
                } else if part.is_var() || depth > 0 && print.1 > 0 && !self.print(part, print, depth - 1) {
                    return false;
                }
            }
            if print.1 == 0 {
                return true;
            }
            (term, print.1) = (self.follow(last), print.1 - 1);
        }
        if term.is_blob() {
            self.blob_words(term).iter().for_each(|&word| print.add(word));
        } else {
            print.add(term);
        }
        !term.is_var()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heap::tests::{nested, pair, shape};

    #[test]
    fn a_fingerprint_never_tells_apart_terms_that_unify() {
        let heap = &mut Heap::default();
        for size in (0..20).chain(250..260).chain([100_000]) {
            let [ground, open] = [Word::small(1), heap.fresh()].map(|leaf| {
                let inner = pair(heap, leaf, Word::UNIT);
                let elements: Vec<Word> = std::iter::repeat_n(Word::UNIT, size).chain([leaf]).collect();
                [nested(heap, inner, size), heap.list(&elements, Word::NIL)]
            });
            for (ground, open) in ground.into_iter().zip(open) {
                assert!(heap.fingerprint(open).admits(heap.fingerprint(ground)), "at {size}");
                let (image, copy) = (Image::new(&shape(heap, ground)), heap.fresh());
                assert!(heap.unify_image(copy, &image) && heap.unify(copy, ground), "at {size}");
                assert_eq!(heap.fingerprint(heap.follow(copy)), heap.fingerprint(ground));
            }
        }
    }
}
