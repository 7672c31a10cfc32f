//! Looking through two terms only as far as the first place where they may differ.

use super::repeats::Alike;
use super::{Heap, Word, flag};

pub(crate) enum Difference {
    /// The terms are equal, for some values of their universal variables.
    None,
    /// They can never be equal.
    Certain,
    /// They are equal up to the pair `at`, of which one is an unbound variable. They will be equal
    /// exactly when the two terms of `rest` are, which begin with that pair.
    Undecided { at: [Word; 2], rest: (Word, Word) },
}

impl Heap {
    /// Binds only universal variables: "for all u, not (u = t and rest)" is "not rest" with t for u.
    pub(crate) fn first_difference(&mut self, a: Word, b: Word) -> Difference {
        let is_universal = |word: Word| word.is_var() && word.has(flag::UNIVERSAL);
        let (mut pending, mut alike) = (vec![(a, b)], Alike::default());
        alike.begin();
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.follow(a), self.follow(b));
            let may_be_equal = if a == b {
                true
            } else if is_universal(a) || is_universal(b) {
                self.unify_followed(a, b)
            } else if a.is_var() || b.is_var() {
                pending.push((a, b));
                return Difference::Undecided { at: [a, b], rest: self.joined(&pending) };
            } else if !self.are_built_alike(a, b) {
                false
            } else if alike.is_repeat(a.address(), b.address(), self.size(a)) {
                true
            } else {
                let children = self.children(a).zip(self.children(b)).rev();
                pending.extend(children.map(|(left, right)| (self.cells[left], self.cells[right])));
                !a.is_blob() || self.blobs_equal(a, b)
            };
            if !may_be_equal || !self.tick(0) {
                return Difference::Certain;
            }
        }
        Difference::None
    }

    /// Whether two followed words are both lists, both blobs, or structures with one header.
    fn are_built_alike(&self, a: Word, b: Word) -> bool {
        a.is_list() && b.is_list() || a.is_blob() && b.is_blob() || a.is_structure() && self.key(a) == self.key(b)
    }

    /// A stack of pairs as one pair of lists. The bottom pair is their tails, so that the lists of
    /// an earlier search are shared and not nested.
    fn joined(&mut self, pairs: &[(Word, Word)]) -> (Word, Word) {
        pairs[1..].iter().fold(pairs[0], |tails, &(a, b)| (self.cons(a, tails.0), self.cons(b, tails.1)))
    }
}
