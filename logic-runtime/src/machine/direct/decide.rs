//! Tests and arithmetic that change nothing. Each gives `None` where the general code would wait, bind or
//! raise an error, and direct code then hands over.

use crate::heap::{Text, Word};
use crate::machine::Machine;
use crate::machine::builtin::arithmetic::{Comparison, Numeric, Operator};
use crate::machine::suspend::Need;

impl Machine {
    #[inline(always)]
    pub fn result_of(&mut self, operator: Operator, numeric: Numeric, a: Word, b: Word) -> Option<Word> {
        operator.quick(numeric, a, b).or_else(|| self.result_slowly(operator, numeric, a, b))
    }

    #[cold]
    #[inline(never)]
    fn result_slowly(&mut self, operator: Operator, numeric: Numeric, a: Word, b: Word) -> Option<Word> {
        let (a, b) = (self.follow(a), self.follow(b));
        if a.is_var() || b.is_var() {
            return None;
        }
        operator.quick(numeric, a, b).or_else(|| self.calculate_now(operator, numeric, a, b).ok())
    }

    #[inline(always)]
    pub fn holds(&mut self, comparison: Comparison, a: Word, b: Word) -> Option<bool> {
        if Word(a.0 & b.0).is_small() { comparison.quick(a, b) } else { self.holds_slowly(comparison, a, b) }
    }

    #[cold]
    #[inline(never)]
    fn holds_slowly(&mut self, comparison: Comparison, a: Word, b: Word) -> Option<bool> {
        comparison.quick(self.follow(a), self.follow(b)).or_else(|| {
            // A type may have an order of its own.
            let can_compare = self.has_stack_for_users() && self.ready(Need::Ground, &[a, b]);
            can_compare.then(|| self.compare_now(comparison, a, b).ok())?
        })
    }

    /// Whether two terms are equal, for some values of their universal variables.
    #[inline(always)]
    pub fn are_equal(&mut self, a: Word, b: Word) -> Option<bool> {
        if Word(a.0 & b.0).is_pointer() { self.are_equal_slowly(a, b) } else { Some(a == b) }
    }

    #[inline(never)]
    fn are_equal_slowly(&mut self, a: Word, b: Word) -> Option<bool> {
        let (a, b) = (self.follow(a), self.follow(b));
        if a == b {
            Some(true)
        } else if a.is_ground() && b.is_ground() {
            Some(a.is_pointer() && b.is_pointer() && self.unify_terms(a, b))
        } else {
            self.unifier(a, b).map_or(Some(false), |bindings| bindings.is_empty().then_some(true))
        }
    }

    /// Whether a term is this literal.
    #[inline(always)]
    pub fn is_text(&mut self, word: Word, text: Text<'_>, as_chars: bool) -> Option<bool> {
        if as_chars {
            let list = self.string(text, true);
            return self.are_equal(word, list);
        }
        let word = self.follow(word);
        (!word.is_var()).then(|| self.admits_text(word, text, false))
    }

    /// Binds a hole: an unbound variable that nothing watches, and that `value` does not hold.
    #[inline(always)]
    pub fn fill(&mut self, hole: Word, value: Word) {
        let value = if value.is_var() { self.link_to(value) } else { value };
        self.heap.set(hole.address(), value);
    }

    /// What a cell holds that is bound to this variable.
    #[cold]
    #[inline(never)]
    pub(super) fn link_to(&mut self, var: Word) -> Word {
        self.embed(var).as_binding()
    }
}
