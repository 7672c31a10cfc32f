//! Terms as the machine holds them: cells in a `Vec`, a trail, and the operations on both.

mod build;
mod cells;
pub(crate) mod collect;
pub(crate) mod compare;
mod copy;
pub(crate) mod difference;
pub(crate) mod flat;
pub(crate) mod image;
mod names;
mod number;
mod occurs;
mod repeats;
mod scalar;
pub(crate) mod shape;
mod symbol;
#[cfg(test)]
mod tests;
mod trail;
mod unify;
mod walk;
pub(crate) mod word;

use std::any::Any;
use std::rc::Rc;

pub(crate) use self::cells::Cells;
pub use self::number::{Float, Integer};
use self::repeats::Alike;
pub use self::scalar::Text;
pub use self::symbol::LongName;
pub(crate) use self::trail::Change;
pub(crate) use self::walk::Visit;
pub(crate) use self::word::{Atom, Header, Word, flag};
use crate::budget::{Budget, buffer};
use crate::error::Error;

/// Subtracted from the fuel to stop the machine at its next jump, without losing count.
const ATTENTION: i64 = 1 << 40;

/// The cells of one query, shared by all of its branches.
#[derive(Default)]
#[repr(C)] // The busiest fields come first.
pub struct Heap {
    pub(crate) cells: Cells,
    /// A change to a cell below this address is trailed.
    pub(crate) boundary: usize,
    /// Steps until the machine must look up. Negative when it must do so at once.
    pub(crate) fuel: i64,
    pub(crate) trail: Vec<Change>,
    /// Watched variables that were bound, and goals and propagators that are due.
    pub(crate) woken: Vec<Word>,
    /// The two sides of each constraint that came with imported terms.
    pub(crate) posted: Vec<(Word, Word)>,
    /// Rust values that cells refer to by index.
    pub(crate) hosts: Vec<Rc<dyn Any>>,
    /// The error that ends this branch. Generated code runs on until its next jump.
    pub(crate) fault: Option<Error>,
    pub(crate) budget: Option<Rc<Budget>>,
    /// Set while bindings are hypothetical, so that no conclusion is cached from them.
    pub(crate) trial: bool,
    /// Some variable has had goals attached.
    pub(crate) has_watched: bool,
    /// Some term was marked ground because of bindings, which backtracking may undo.
    pub(crate) has_remembered: bool,
    /// Set by a comparison that comes to a type with an order of its own.
    has_met_own_order: bool,
    ticks: u32,
    alike: Alike,
    // Work lists, kept for their capacity.
    pairs: Vec<(Word, Word)>,
    stack: Vec<Word>,
    visited: Vec<usize>,
}

impl Heap {
    #[inline(always)]
    pub(crate) fn top(&self) -> usize {
        self.cells.top()
    }

    /// How many cells and hosts there are.
    pub(crate) fn extent(&self) -> (usize, usize) {
        (self.top(), self.hosts.len())
    }

    /// Frees the terms that were made since `extent` gave this. Nothing may refer to them.
    pub(crate) fn free_since(&mut self, (top, hosts): (usize, usize)) {
        self.cells.free_from(top);
        self.hosts.truncate(hosts);
    }

    /// Follows bindings. For an unbound variable the result has its current flags.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follow(&self, word: Word) -> Word {
        if !word.is_var() {
            return word;
        }
        // Without a loop here, the optimiser can carry what it learns about the tag onwards.
        let next = self.cells[word.address()];
        if next.is_link() { self.follow_chain(next) } else { next }
    }

    #[cold]
    #[inline(never)]
    fn follow_chain(&self, mut word: Word) -> Word {
        while word.is_link() {
            word = self.cells[word.address()];
        }
        word
    }

    /// What selects clauses for a dereferenced word: a structure's header, else the word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&self, word: Word) -> Word {
        if word.is_structure() { self.cells[word.address()] } else { word }
    }

    /// The `N` cells that `word` points to: a list's head and tail, or a header and fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn parts<const N: usize>(&self, word: Word) -> [Word; N] {
        self.cells.read(word.address())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field(&self, structure: Word, index: usize) -> Word {
        self.cells[structure.address() + 1 + index]
    }

    #[inline]
    pub(crate) fn fields(&self, structure: Word) -> &[Word] {
        self.cells.range(self.children(structure))
    }

    /// The addresses of the subterms of a dereferenced word.
    #[inline(always)]
    pub(crate) fn children(&self, word: Word) -> std::ops::Range<usize> {
        let at = word.address();
        if word.is_list() {
            at..at + 2
        } else if word.is_structure() {
            at + 1..at + 1 + self.cells[at].arity()
        } else {
            0..0
        }
    }

    /// How many cells a dereferenced list, structure or blob has of its own.
    #[inline]
    fn size(&self, word: Word) -> usize {
        if word.is_blob() { self.blob_words(word).len() } else { self.children(word).len() }
    }

    /// The elements of one of the machine's own lists, which hold no bound variable.
    pub(crate) fn items(&self, list: Word) -> impl Iterator<Item = Word> + '_ {
        self.items_before(list, Word::NIL)
    }

    /// Those that stand before its tail `end`.
    pub(crate) fn items_before(&self, mut list: Word, end: Word) -> impl Iterator<Item = Word> + '_ {
        std::iter::from_fn(move || {
            let [head, tail] = (list.is_list() && list != end).then(|| self.parts(list))?;
            list = tail;
            Some(head)
        })
    }

    /// Stops the machine at its next jump.
    pub(crate) fn alert(&mut self) {
        if self.fuel >= 0 {
            self.fuel -= ATTENTION;
        }
    }

    pub(crate) fn real_fuel(&self) -> i64 {
        if self.fuel < 0 { self.fuel + ATTENTION } else { self.fuel }
    }

    pub(crate) fn clear_alert(&mut self) {
        self.fuel = self.real_fuel();
    }

    pub(crate) fn wake(&mut self, word: Word) {
        self.woken.push(word);
        self.alert();
    }

    #[cold]
    pub(crate) fn raise(&mut self, error: Error) {
        self.fault.get_or_insert(error);
        self.alert();
    }

    /// Counts a unit of work inside one step. False once a limit is met; the caller gives up.
    #[inline(always)]
    pub(crate) fn tick(&mut self, extra_words: usize) -> bool {
        self.ticks = self.ticks.wrapping_add(1);
        !self.ticks.is_multiple_of(4096) || self.within_limits(extra_words)
    }

    #[cold]
    pub(crate) fn within_limits(&mut self, extra_words: usize) -> bool {
        let Some(budget) = &self.budget else { return true };
        let checked = if extra_words == 0 { budget.check_time() } else { budget.check(buffer(extra_words * 8)) };
        checked.map_err(|error| self.raise(error)).is_ok()
    }

    pub(crate) fn bytes(&self) -> usize {
        buffer(self.cells.top() * 8 + self.trail.len() * 16 + self.hosts.len() * 64)
            + (self.stack.capacity() + self.visited.capacity() + 2 * self.pairs.capacity()) * 8
    }

    /// Gives back what a past peak left allocated, since `bytes` no longer counts it.
    pub(crate) fn shrink(&mut self) {
        let slack = self.budget.as_ref().map_or(0, |budget| (budget.max_memory.get() / 64).min(1 << 19));
        self.cells.shrink_to(4 * self.cells.top() + slack);
        self.trail.shrink_to(4 * self.trail.len() + 1024);
        self.stack.clear();
        self.visited.clear();
        self.pairs.clear();
        self.stack.shrink_to(256);
        self.visited.shrink_to(256);
        self.pairs.shrink_to(256);
        self.alike = Alike::default();
    }

    /// Empties the heap for another query, keeping its allocations. A panic may have left it
    /// half-way through anything, so every field is named.
    pub(crate) fn reset(&mut self) {
        let Self {
            cells,
            boundary,
            fuel,
            trail,
            woken,
            posted,
            hosts,
            fault,
            budget,
            trial,
            has_watched,
            has_remembered,
            has_met_own_order: _,
            ticks: _,
            alike: _,
            pairs: _,
            stack: _,
            visited: _,
        } = self;
        cells.free_from(0);
        trail.clear();
        woken.clear();
        posted.clear();
        hosts.clear();
        (*boundary, *fuel, *fault, *budget, *trial) = (0, 0, None, None, false);
        (*has_watched, *has_remembered) = (false, false);
    }
}
