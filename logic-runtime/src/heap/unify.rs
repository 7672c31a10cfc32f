//! Unification.
//!
//! Small terms are handled by native recursion of bounded depth, and the rest by a work list.

use super::cells::outside_the_heap;
use super::{Heap, Word, flag};

const NATIVE_DEPTH: u32 = 6;

impl Heap {
    /// Binds an unbound variable, fresh from `follow`, to a term that cannot contain it.
    /// If that is a variable, it is given `as_binding`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind(&mut self, var: Word, value: Word) {
        self.cells[var.address()] = value;
        if var.has(flag::WATCHED) {
            self.note_binding(var);
        } else if var.address() < self.boundary {
            if self.trail.len() < self.trail.capacity() {
                self.trail.push((var.address(), var))
            } else {
                self.note_binding(var)
            }
        }
    }

    /// All that `bind` leaves out of line.
    #[cold]
    #[inline(never)]
    fn note_binding(&mut self, var: Word) {
        if var.address() < self.boundary {
            self.trail.push((var.address(), var));
        }
        if var.has(flag::WATCHED) {
            self.wake(var);
        }
    }

    /// Unifies a followed word with a number, atom or blob.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unify_scalar(&mut self, word: Word, scalar: Word) -> bool {
        if word == scalar {
            true
        } else if word.is_var() {
            self.bind(word, scalar);
            true
        } else {
            scalar.is_blob() && word.is_blob() && self.blobs_equal(word, scalar)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unify(&mut self, a: Word, b: Word) -> bool {
        self.unify_followed(self.follow(a), self.follow(b))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unify_followed(&mut self, a: Word, b: Word) -> bool {
        if a.is_var() {
            self.unify_unbound(a, b)
        } else if b.is_var() {
            self.unify_unbound(b, a)
        } else {
            a == b || self.unify_terms(a, b)
        }
    }

    #[inline(always)]
    fn unify_unbound(&mut self, var: Word, value: Word) -> bool {
        if value.is_ground() || var.has(flag::NAKED) && !value.is_var() {
            self.bind(var, value);
            true
        } else {
            self.unify_variable(var, value)
        }
    }

    /// Unifies two different followed words that are no variables.
    #[inline(never)]
    pub fn unify_terms(&mut self, a: Word, b: Word) -> bool {
        match self.paired_parts(a, b) {
            Some((left, right, count)) => {
                !self.clash(left, right, count) && self.unify_leaves(left, right, left + count)
            }
            None => a.is_blob() && b.is_blob() && self.blobs_equal(a, b),
        }
    }

    /// For two list cells, or two structures with one header: where the parts of each begin, and how many it has.
    #[inline(always)]
    pub(crate) fn paired_parts(&self, a: Word, b: Word) -> Option<(usize, usize, usize)> {
        let (left, right) = (a.address(), b.address());
        if a.is_structure() && b.is_structure() {
            let header = self.cells[left];
            (header == self.cells[right]).then_some((left + 1, right + 1, header.arity()))
        } else {
            (a.is_list() && b.is_list()).then_some((left, right, 2))
        }
    }

    /// Whether two terms have different atoms in one place. Most that do not unify are found
    /// out by this, before anything is bound.
    #[inline(always)]
    fn clash(&self, left: usize, right: usize, count: usize) -> bool {
        let fields = |start: usize| self.cells.range(start..start + count);
        fields(left).iter().zip(fields(right)).any(|(&a, &b)| !Word(a.0 & b.0).is_pointer() && a != b)
    }

    /// Unifies the cells from `left` to `end` with those from `right`. It takes the pairs that need no
    /// call, which are often all, and leaves the rest to `unify_deeply`.
    #[inline(never)]
    fn unify_leaves(&mut self, mut left: usize, mut right: usize, end: usize) -> bool {
        let (cells, trail, boundary) = (self.cells.room(), &mut self.trail, self.boundary);
        // A variable with a flag is left, and so is a link, which has them all.
        let is_plain = |word: Word| word.0 as u8 == 0;
        let read = |cells: &[Word], at: usize| match cells.get(at) {
            Some(&word) if !word.is_var() => word,
            Some(var) => cells.get(var.address()).copied().unwrap_or_else(|| outside_the_heap()),
            None => outside_the_heap(),
        };
        while left < end {
            let (a, b) = (read(cells, left), read(cells, right));
            let mut bind = |var: Word, value: Word| {
                if var.address() < boundary {
                    if trail.len() >= trail.capacity() {
                        return false;
                    }
                    trail.push((var.address(), var));
                }
                *cells.get_mut(var.address()).unwrap_or_else(|| outside_the_heap()) = value;
                true
            };
            let is_done = if is_plain(b) && a.is_ground() {
                bind(b, a)
            } else if is_plain(a) && b.is_ground() {
                bind(a, b)
            } else if a == b {
                true
            } else if is_plain(Word(a.0 | b.0)) {
                bind(a.max(b), a.min(b).as_binding())
            } else if a.is_pointer() || b.is_pointer() {
                false
            } else {
                return false;
            };
            if !is_done {
                return self.unify_deeply(left, right, end);
            }
            (left, right) = (left + 1, right + 1);
        }
        true
    }

    #[inline(never)]
    fn unify_deeply(&mut self, left: usize, right: usize, end: usize) -> bool {
        self.pairs.clear();
        self.alike.begin();
        self.unify_cells(left, right, end, NATIVE_DEPTH) && (self.pairs.is_empty() || self.unify_postponed())
    }

    #[inline(never)]
    fn unify_postponed(&mut self) -> bool {
        while let Some((a, b)) = self.pairs.pop() {
            if !self.unify_nested(a, b, NATIVE_DEPTH) {
                return false;
            }
        }
        true
    }

    #[inline(never)]
    fn unify_nested(&mut self, a: Word, b: Word, depth: u32) -> bool {
        if self.alike.is_in_debt() { self.unify_unless_repeated(a, b, depth) } else { self.unify_children(a, b, depth) }
    }

    #[cold]
    #[inline(never)]
    fn unify_unless_repeated(&mut self, a: Word, b: Word, depth: u32) -> bool {
        !self.alike.join(a.address(), b.address()) || self.tick(0) && self.unify_children(a, b, depth)
    }

    #[inline(always)]
    fn unify_children(&mut self, a: Word, b: Word, depth: u32) -> bool {
        match self.paired_parts(a, b) {
            Some((left, right, count)) => self.unify_cells(left, right, left + count, depth),
            None => a.is_blob() && b.is_blob() && self.unify_blobs(a, b),
        }
    }

    /// Below `depth`, pairs are left on the work list.
    #[inline(always)]
    fn unify_cells(&mut self, mut left: usize, mut right: usize, end: usize, depth: u32) -> bool {
        self.alike.pay(end - left);
        while left < end {
            let (a, b) = (self.follow(self.cells[left]), self.follow(self.cells[right]));
            (left, right) = (left + 1, right + 1);
            let (var, value) = if a.is_var() { (a, b) } else { (b, a) };
            if a == b {
            } else if var.is_var() {
                if value.is_ground() {
                    self.bind(var, value);
                } else if value.is_var() {
                    self.alias(var, value);
                } else if !self.unify_variable(var, value) {
                    return false;
                }
            } else if !a.is_pointer() || !b.is_pointer() {
                return false;
            } else if depth == 0 {
                self.pairs.push((a, b));
            } else if !self.unify_nested(a, b, depth - 1) {
                return false;
            }
        }
        true
    }

    #[inline]
    fn unify_blobs(&mut self, a: Word, b: Word) -> bool {
        self.alike.pay(self.cells[a.address()].blob_words());
        self.blobs_equal(a, b)
    }

    /// Both words are followed, and the first is a variable.
    #[inline(never)]
    fn unify_variable(&mut self, var: Word, value: Word) -> bool {
        if value.is_var() {
            if var != value {
                self.alias(var, value);
            }
        } else if var.has(flag::NAKED) {
            self.bind(var, value);
        } else if let Some(value) = self.without(var, value) {
            self.bind(var, value);
        } else {
            return false;
        }
        true
    }

    /// Binds the younger variable, which is less likely to be trailed.
    #[inline(always)]
    fn alias(&mut self, a: Word, b: Word) {
        if (a.0 | b.0) as u8 != 0 {
            return self.alias_flagged(a, b);
        }
        let (var, target) = if a.0 > b.0 { (a, b) } else { (b, a) };
        self.bind(var, target.as_binding());
    }

    /// Binds the variable that loses least by it: a lazy one would have to be evaluated, and a
    /// watched one would wake its goals.
    #[inline(never)]
    fn alias_flagged(&mut self, a: Word, b: Word) {
        let rank = |var: Word| (!var.has(flag::UNIVERSAL), var.0 & (flag::WATCHED | flag::LAZY), !var.address());
        let (var, target) = if rank(a) < rank(b) { (a, b) } else { (b, a) };
        let target = if var.has(flag::NAKED) { target } else { self.embed(target) };
        self.bind(var, target.as_binding());
    }
}
