//! Tests and arithmetic that change nothing. Each gives `None` where the general code would wait, bind or
//! raise an error, and direct code then hands over.
//!
//! Each slow path joins the quick one before the result is made, or the optimiser would test that twice.

use crate::heap::{Text, Word};
use crate::machine::Machine;
use crate::machine::builtin::arithmetic::{Comparison, Numeric, Operator};
use crate::machine::suspend::Need;

/// How many pairs of parts a comparison looks at before it turns to unification, which skips repeats.
const GLANCE: u32 = 24;

impl Machine {
    /// Follows a word that is expected to be no variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value_of(&self, word: Word) -> Option<Word> {
        if !word.is_var() {
            return Some(word);
        }
        let word = self.follow_seldom(word);
        if word.is_var() { None } else { Some(word) }
    }

    #[cold]
    #[inline(never)]
    fn follow_seldom(&self, var: Word) -> Word {
        self.follow(var)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn result_of(&mut self, operator: Operator, numeric: Numeric, a: Word, b: Word) -> Option<Word> {
        if let Some(result) = operator.quick(numeric, a, b) {
            return Some(result);
        }
        let result = self.result_slowly(operator, numeric, a, b);
        if result.is_var() { None } else { Some(result) }
    }

    /// Gives a variable if there is no result.
    #[cold]
    #[inline(never)]
    fn result_slowly(&mut self, operator: Operator, numeric: Numeric, a: Word, b: Word) -> Word {
        let (a, b) = (self.follow(a), self.follow(b));
        if a.is_var() || b.is_var() {
            return Word::UNKNOWN;
        }
        operator
            .quick(numeric, a, b)
            .or_else(|| self.calculate_now(operator, numeric, a, b).ok())
            .unwrap_or(Word::UNKNOWN)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn holds(&mut self, comparison: Comparison, a: Word, b: Word) -> Option<bool> {
        let (a, b) = if Word(a.0 & b.0).is_small() {
            (a.0 as i64, b.0 as i64)
        } else {
            // Two numbers that compare as the terms do.
            let is_less = self.holds_slowly(comparison, a, b)? == matches!(comparison, Comparison::Lt | Comparison::Le);
            (i64::from(!is_less), i64::from(is_less))
        };
        Some(comparison.accepts(a.cmp(&b)))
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn are_equal(&mut self, a: Word, b: Word) -> Option<bool> {
        let (a, b) =
            if Word(a.0 & b.0).is_pointer() { (u64::from(self.are_equal_slowly(a, b)?), 1) } else { (a.0, b.0) };
        Some(a == b)
    }

    #[cold]
    #[inline(never)]
    fn are_equal_slowly(&mut self, a: Word, b: Word) -> Option<bool> {
        let (a, b) = (self.follow(a), self.follow(b));
        if let Some(are_equal) = self.compare_at_a_glance(a, b, &mut { GLANCE }) {
            Some(are_equal)
        } else if a.is_ground() && b.is_ground() {
            Some(self.unify_terms(a, b))
        } else {
            self.unifier(a, b).map_or(Some(false), |bindings| bindings.is_empty().then_some(true))
        }
    }

    /// Whether two followed terms are equal, if their first `allowance` pairs of parts show it and hold no variable.
    fn compare_at_a_glance(&self, a: Word, b: Word, allowance: &mut u32) -> Option<bool> {
        if a == b {
            return Some(true);
        }
        *allowance = allowance.checked_sub(1).filter(|_| !a.is_var() && !b.is_var())?;
        let Some((left, right, count)) = self.paired_parts(a, b) else {
            return Some(a.is_blob() && b.is_blob() && self.blobs_equal(a, b));
        };
        for (left, right) in (left..left + count).zip(right..) {
            let (left, right) = (self.cells[left], self.cells[right]);
            let are_equal = left == right
                || left.may_equal(right)
                    && self.compare_at_a_glance(self.follow(left), self.follow(right), allowance)?;
            if !are_equal {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Whether a followed term that is no variable is this literal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_text(&mut self, word: Word, text: Text<'_>, as_chars: bool) -> Option<bool> {
        if as_chars {
            let list = self.string(text, true);
            return self.are_equal(word, list);
        }
        Some(self.admits_text(word, text, false))
    }
}
