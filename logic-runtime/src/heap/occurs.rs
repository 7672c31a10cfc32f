//! The occurs check.

use super::{Heap, Visit, Word, flag};

/// How many cells it looks at before it turns to the walk that remembers ground terms.
const GLANCE: usize = 24;

impl Heap {
    /// Whether `var` is in `part`, which is embedded in a term that `var` is about to be bound to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn within(&mut self, var: Word, part: Word) -> bool {
        !part.is_ground() && self.occurs(var, part)
    }

    /// True also when a limit stops the search, which has then raised a fault.
    #[inline(never)]
    pub(crate) fn occurs(&mut self, var: Word, term: Word) -> bool {
        let term = self.follow(term);
        if term.is_var() {
            term.address() == var.address()
        } else {
            // Building the term may have dressed the variable, so its cell is read again.
            !term.is_ground() && !self.cells[var.address()].has(flag::NAKED) && self.without(var, term).is_none()
        }
    }

    /// A followed list or structure, unless `var` is in it. It may have gained the ground bit.
    #[inline(always)]
    pub(super) fn without(&mut self, var: Word, term: Word) -> Option<Word> {
        let (mut rest, mut allowance) = (term, GLANCE);
        // The usual case is a short list of ground elements.
        while rest.is_list() && allowance > 0 {
            let [head, tail] = self.parts(rest);
            if !head.is_ground() {
                break;
            }
            if tail.is_ground() {
                return Some(term);
            }
            (rest, allowance) = (tail, allowance - 1);
        }
        self.search(var, term)
    }

    /// What is left of `allowance` if `term` is small and does not hold the variable at `address`.
    fn glance(&self, address: usize, mut term: Word, mut allowance: usize) -> Option<usize> {
        loop {
            let children = self.children(term);
            allowance = allowance.checked_sub(children.len().max(1))?;
            let mut last = None;
            for at in children {
                let child = self.follow(self.cells[at]);
                if child.is_ground() {
                } else if child.is_var() {
                    (child.address() != address).then_some(())?;
                } else if let Some(earlier) = last.replace(child) {
                    allowance = self.glance(address, earlier, allowance)?;
                }
            }
            let Some(next) = last else { return Some(allowance) };
            term = next;
        }
    }

    /// Most terms are one layer of ground terms and other variables.
    #[inline(never)]
    fn search(&mut self, var: Word, term: Word) -> Option<Word> {
        let mut is_ground = !self.trial;
        for &part in self.cells.range(self.children(term)).iter().filter(|part| !part.is_ground()) {
            let value = if part.is_var() { self.cells[part.address()] } else { part };
            if value == part && part.is_var() && part.address() != var.address() {
                is_ground = false;
            } else if !value.is_ground() {
                return (!self.search_deeply(var, term)).then_some(term);
            }
        }
        // With the bit, the check of a term around this one is of one layer too.
        Some(if is_ground { self.remember_layer(term) } else { term })
    }

    #[inline(never)]
    fn search_deeply(&mut self, var: Word, term: Word) -> bool {
        self.glance(var.address(), term, GLANCE).is_none()
            && !self.walk(term, |_, found| if found.address() == var.address() { Visit::Stop } else { Visit::Next })
    }
}
