//! Visiting the unbound variables of a term.

use super::repeats::Visited;
use super::{Heap, Word};
use crate::hashing::Set;

/// What to do after meeting a variable.
pub(crate) enum Visit {
    Next,
    /// Visit this term too, first.
    Enter(Word),
    Stop,
}

/// A walk of fewer cells than this is cheaper to repeat than to remember.
const WORTH_REMEMBERING: usize = 4;

impl Heap {
    /// Visits variables left to right, perhaps skipping repeats. False if the visitor or a limit stopped the walk.
    #[inline]
    pub(crate) fn walk(&mut self, term: Word, visit: impl FnMut(&Self, Word) -> Visit) -> bool {
        self.stack.clear();
        self.stack.push(term);
        self.walk_stack(visit)
    }

    /// Walks a list of terms. If it is stopped, returns those still to walk, the variable first.
    pub(crate) fn walk_on(&mut self, mut pending: Word, mut visit: impl FnMut(&Self, Word) -> Visit) -> Option<Word> {
        while pending.is_list() {
            let [term, rest] = self.parts(pending);
            pending = rest;
            if !self.walk(term, &mut visit) {
                for at in 0..self.stack.len() {
                    pending = self.link(self.stack[at], pending);
                }
                return Some(pending);
            }
        }
        None
    }

    #[inline]
    fn walk_stack(&mut self, mut visit: impl FnMut(&Self, Word) -> Visit) -> bool {
        let (mut ground, mut entered) = (!self.trial, Visited::new());
        self.visited.clear();
        while let Some(word) = self.stack.pop() {
            let word = self.follow(word);
            if word.is_var() {
                ground = false;
                match visit(self, word) {
                    Visit::Next => {}
                    Visit::Enter(term) => self.stack.push(term),
                    Visit::Stop => {
                        self.stack.push(word);
                        return false;
                    }
                }
            } else if !word.is_ground() {
                if entered.is_in_debt() {
                    if !entered.remember(word.address()) {
                        continue;
                    }
                    if !self.tick(0) {
                        self.stack.push(word);
                        return false;
                    }
                }
                let children = self.children(word);
                entered.pay(children.end - children.start);
                for address in children.rev() {
                    let child = self.cells[address];
                    if !child.is_ground() {
                        self.stack.push(child);
                        if ground {
                            self.visited.push(address);
                        }
                    }
                }
            }
        }
        if ground && self.visited.len() >= WORTH_REMEMBERING {
            self.remember_ground();
        }
        true
    }

    /// True if a followed term is ground, and has so few parts without the ground bit that `walk` would not mark them.
    #[inline]
    pub(crate) fn is_plainly_ground(&self, term: Word) -> bool {
        term.is_ground() || !term.is_var() && self.count_unmarked(term, WORTH_REMEMBERING - 1).is_some()
    }

    /// What is left of `allowance`, which also bounds the depth. `None` at a variable.
    fn count_unmarked(&self, term: Word, mut allowance: usize) -> Option<usize> {
        for &part in self.cells.range(self.children(term)).iter().filter(|part| !part.is_ground()) {
            allowance = allowance.checked_sub(1)?;
            let part = self.follow(part);
            if part.is_var() {
                return None;
            } else if !part.is_ground() {
                allowance = self.count_unmarked(part, allowance)?;
            }
        }
        Some(allowance)
    }

    /// Sets the ground bit throughout the term just walked, so that no later walk enters it.
    fn remember_ground(&mut self) {
        self.has_remembered = true;
        while let Some(address) = self.visited.pop() {
            if !self.cells[address].is_ground() {
                self.set(address, self.follow(self.cells[address]).grounded());
            }
        }
    }

    /// Gives the ground bit to a term whose parts all have it, once they are followed. Only a newer binding may hold it.
    #[inline(always)]
    pub(super) fn remember_layer(&mut self, term: Word) -> Word {
        self.has_remembered = true;
        for address in self.children(term) {
            let part = self.cells[address];
            if part.is_var() {
                self.set(address, self.cells[part.address()]);
            }
        }
        term.grounded()
    }

    /// True if `term` is ground, and stays so when bindings are undone.
    #[inline]
    pub(crate) fn needs_no_binding(&self, term: Word) -> bool {
        term.is_ground() && (!self.has_remembered || self.children(term).is_empty())
    }

    /// The distinct unbound variables of a term, in order of appearance.
    pub(crate) fn variables(&mut self, term: Word) -> Vec<Word> {
        let (mut seen, mut found) = (Set::default(), Vec::new());
        self.walk(term, |_, var| {
            if seen.insert(var.address()) {
                found.push(var);
            }
            Visit::Next
        });
        found
    }
}
