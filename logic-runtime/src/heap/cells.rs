//! The growable array of cells.

use std::ops::{Deref, DerefMut, Index, IndexMut};

use super::Word;

/// The most cells that are initialised ahead of need.
const MAX_STRIDE: usize = 1 << 12;

/// A stack of words whose unused room is initialised too. Reading and allocating then check one
/// length, and freeing is one store.
#[derive(Default)]
pub(crate) struct Cells {
    words: Vec<Word>,
    top: usize,
}

/// One function without arguments, so that all the checks in a compiled relation share a call.
#[cold]
#[inline(never)]
pub(super) fn outside_the_heap() -> ! {
    unreachable!("a word refers to a cell of the heap")
}

impl Cells {
    #[inline(always)]
    pub(crate) fn top(&self) -> usize {
        self.top
    }

    /// Frees the cells from `top` on, which is not above the present top.
    #[inline(always)]
    pub(crate) fn free_from(&mut self, top: usize) {
        self.top = top;
    }

    #[inline(always)]
    pub(crate) fn read<const N: usize>(&self, at: usize) -> [Word; N] {
        match self.words.get(at..at.wrapping_add(N)).and_then(|words| words.first_chunk()) {
            Some(&words) => words,
            None => outside_the_heap(),
        }
    }

    #[inline(always)]
    pub(crate) fn push<const N: usize>(&mut self, words: [Word; N]) {
        // The mask tells the optimiser that the sum cannot overflow.
        let at = self.top & usize::MAX >> 1;
        loop {
            if let Some(room) = self.words.get_mut(at..at + N).and_then(|room| room.first_chunk_mut()) {
                *room = words;
                break;
            }
            self.grow(N);
        }
        self.top = at + N;
    }

    #[inline]
    pub(crate) fn extend(&mut self, words: impl IntoIterator<Item = Word>) {
        words.into_iter().for_each(|word| self.push([word]));
    }

    #[inline]
    pub(crate) fn push_all(&mut self, words: &[Word]) {
        if self.top + words.len() > self.words.len() {
            self.grow(words.len());
        }
        self.words[self.top..].iter_mut().zip(words).for_each(|(cell, &word)| *cell = word);
        self.top += words.len();
    }

    /// Initialises a little at a time, so that the memory of spare capacity stays untouched.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, needed: usize) {
        self.words.resize(self.top + needed + self.top.clamp(64, MAX_STRIDE), Word::NIL);
    }

    /// The cells in use, and those above them.
    #[inline(always)]
    pub(super) fn room(&mut self) -> &mut [Word] {
        &mut self.words
    }

    /// Makes just enough room for `cells`, if they are more than all that are in use and do not fit.
    pub(crate) fn reserve(&mut self, cells: usize) {
        if cells > self.top.max(MAX_STRIDE) && self.top + cells > self.words.capacity() {
            self.shrink_to(self.top);
            self.words.reserve_exact(cells + MAX_STRIDE + 64);
        }
    }

    pub(crate) fn capacity(&self) -> usize {
        self.words.capacity()
    }

    pub(crate) fn shrink_to(&mut self, capacity: usize) {
        self.words.truncate(capacity);
        self.words.shrink_to(capacity);
    }

    pub(crate) fn range(&self, range: std::ops::Range<usize>) -> &[Word] {
        &self.words[range]
    }
}

impl Index<usize> for Cells {
    type Output = Word;

    #[inline(always)]
    fn index(&self, at: usize) -> &Word {
        match self.words.get(at) {
            Some(word) => word,
            None => outside_the_heap(),
        }
    }
}

impl IndexMut<usize> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, at: usize) -> &mut Word {
        match self.words.get_mut(at) {
            Some(word) => word,
            None => outside_the_heap(),
        }
    }
}

/// The cells in use.
impl Deref for Cells {
    type Target = [Word];

    #[inline]
    fn deref(&self) -> &[Word] {
        &self.words[..self.top]
    }
}

impl DerefMut for Cells {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Word] {
        &mut self.words[..self.top]
    }
}
