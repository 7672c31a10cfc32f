//! Unification, with the occurs check.

use super::{Heap, Visit, Word, flag};

impl Heap {
    /// Binds an unbound variable, fresh from `follow`, to a term that cannot contain it.
    #[inline(always)]
    pub fn bind(&mut self, var: Word, value: Word) {
        self.set(var.address(), value);
        if var.has(flag::WATCHED) {
            self.wake_cold(var);
        }
    }

    #[cold]
    fn wake_cold(&mut self, var: Word) {
        self.wake(var);
    }

    /// Binds `var` to a term just built, in which only the terms `old` could contain it.
    #[inline(always)]
    pub fn bind_built<const N: usize>(&mut self, var: Word, built: Word, old: [Word; N]) -> bool {
        let mut index = 0;
        while index < N {
            if !old[index].is_ground() && self.occurs(var, old[index]) {
                return false;
            }
            index += 1;
        }
        self.bind(var, built);
        true
    }

    /// True also when a limit stops the search, which has then raised a fault.
    #[inline]
    pub(crate) fn occurs(&mut self, var: Word, term: Word) -> bool {
        let term = self.follow(term);
        // Building the term may have dressed the variable, so its cell is read again.
        if term.is_ground() || self.cells[var.address()].has(flag::NAKED) {
            false
        } else if term.is_var() {
            term.address() == var.address()
        } else {
            self.occurs_within(var, term)
        }
    }

    #[inline(never)]
    fn occurs_within(&mut self, var: Word, term: Word) -> bool {
        !self.walk(term, |_, found| if found.address() == var.address() { Visit::Stop } else { Visit::Next })
    }

    /// Unifies `word` with a number, atom or blob.
    #[inline(always)]
    pub fn unify_scalar(&mut self, word: Word, scalar: Word) -> bool {
        let word = self.follow(word);
        if word.is_var() {
            self.bind(word, scalar);
            return true;
        }
        word == scalar || scalar.is_blob() && word.is_blob() && self.blobs_equal(word, scalar)
    }

    #[inline(always)]
    pub fn unify(&mut self, a: Word, b: Word) -> bool {
        let (a, b) = (self.follow(a), self.follow(b));
        if a.is_var() && b.is_ground() {
            self.bind(a, b);
            true
        } else if b.is_var() && a.is_ground() {
            self.bind(b, a);
            true
        } else {
            a == b || self.unify_terms(a, b)
        }
    }

    /// Unifies two different dereferenced words, left to right.
    #[inline(never)]
    fn unify_terms(&mut self, mut a: Word, mut b: Word) -> bool {
        if a.is_var() || b.is_var() {
            return self.unify_variable(a, b);
        }
        self.pairs.clear();
        loop {
            if !self.unify_children(a, b) {
                return false;
            }
            let Some(next) = self.pairs.pop() else { return true };
            (a, b) = next;
            if !self.tick(0) {
                return false;
            }
        }
    }

    /// Matches two terms that are no variables, leaving pairs of such children on the work list.
    #[inline(always)]
    fn unify_children(&mut self, a: Word, b: Word) -> bool {
        let (left, right) = (a.address(), b.address());
        let offsets = if a.is_list() && b.is_list() {
            0..2
        } else if a.is_structure() && b.is_structure() && self.cells[left] == self.cells[right] {
            1..1 + self.cells[left].arity()
        } else {
            return a.is_blob() && b.is_blob() && self.blobs_equal(a, b);
        };
        let pending = self.pairs.len();
        for offset in offsets {
            let (a, b) = (self.follow(self.cells[left + offset]), self.follow(self.cells[right + offset]));
            if a == b {
            } else if a.is_var() || b.is_var() {
                if !self.unify_variable(a, b) {
                    return false;
                }
            } else if a.is_pointer() && b.is_pointer() {
                self.pairs.push((a, b));
            } else {
                return false;
            }
        }
        self.pairs[pending..].reverse();
        true
    }

    /// At least one of two different dereferenced words is a variable.
    #[inline(always)]
    fn unify_variable(&mut self, a: Word, b: Word) -> bool {
        let (var, value) = if a.is_var() { (a, b) } else { (b, a) };
        if value.is_var() {
            self.alias(var, value);
        } else if value.is_ground() || var.has(flag::NAKED) || !self.occurs_within(var, value) {
            self.bind(var, value);
        } else {
            return false;
        }
        true
    }

    /// Binds the variable that loses least by it: a lazy one would have to be evaluated, and a
    /// watched one would wake its goals. Among equals the younger is less likely to be trailed.
    #[inline(always)]
    fn alias(&mut self, a: Word, b: Word) {
        let rank = |var: Word| (!var.has(flag::UNIVERSAL), var.0 & (flag::WATCHED | flag::LAZY), !var.address());
        let (var, mut target) = if rank(a) < rank(b) { (a, b) } else { (b, a) };
        if !var.has(flag::NAKED) {
            target = self.embed(target, 0);
        }
        self.bind(var, target);
    }
}
