//! Which terms are taken to be read, and which to be written.
//!
//! The general code serves every mode, so these are guesses at the usual one. A wrong guess costs
//! time and nothing else: each plan checks what it finds, and has a way on if that is the other.

use std::collections::{BTreeMap, BTreeSet};

use super::flat::Op;
use super::pattern::Pattern;
use crate::syntax::VarId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The term is there, and is taken apart.
    Read,
    /// The term is built, and a variable is bound to it.
    Write,
}

/// The sides of a unification: the one to build, and the one that gains most by being matched in place.
pub fn built_and_matched<'p>(set: &BTreeSet<VarId>, a: &'p Pattern, b: &'p Pattern) -> (&'p Pattern, &'p Pattern) {
    let is_var = |pattern: &Pattern| matches!(pattern, Pattern::Var(_));
    let is_new = |pattern: &Pattern, other: &Pattern| matches!(pattern, Pattern::Var(id) if !set.contains(id) && !other.vars().contains(id));
    let swap = !is_new(b, a) && (is_new(a, b) || is_var(b) && !is_var(a));
    if swap { (b, a) } else { (a, b) }
}

/// For the general code. A nested pattern after the first is most often a result, and the code to read one is long.
pub fn of_compound(pattern: &Pattern, follows_a_match: bool) -> Direction {
    if pattern.depth() > 1 && follows_a_match { Direction::Write } else { Direction::Read }
}

/// For a variable that a head repeats, with whether each place is a whole argument. It is as often an
/// output as a test. Nothing is said of two places that are both nested, or of a deep one.
pub fn of_repeat(depth: usize, are_arguments: [bool; 2]) -> Option<Direction> {
    match are_arguments {
        [true, true] => Some(Direction::Write),
        [true, false] | [false, true] if depth <= 1 => Some(Direction::Read),
        _ => None,
    }
}

/// For a lane, which has code for only one direction: what a rule has shown so far.
#[derive(Default)]
pub struct Flow {
    /// For a variable that is an argument, or came in a frame, its position there.
    arrivals: BTreeMap<VarId, usize>,
    has_read: bool,
    /// The arguments that a compound is written to.
    pub results: BTreeSet<usize>,
}

impl Flow {
    pub fn after_call(parameters: &[VarId], results: BTreeSet<usize>) -> Self {
        Self { arrivals: parameters.iter().copied().zip(0..).collect(), has_read: false, results }
    }

    pub fn after_return(live: &[VarId], results: BTreeSet<usize>) -> Self {
        Self { has_read: true, ..Self::after_call(live, results) }
    }

    fn arrival(&self, pattern: &Pattern) -> Option<usize> {
        if let Pattern::Var(id) = pattern { self.arrivals.get(id).copied() } else { None }
    }

    /// The sides of a unification: the value that is there, and the pattern for it. Of two known
    /// variables, the one that came later is the likelier result.
    pub fn value_and_pattern<'p, T>(
        &self,
        known: &BTreeMap<VarId, T>,
        a: &'p Pattern,
        b: &'p Pattern,
    ) -> (&'p Pattern, &'p Pattern) {
        let is_known = matches!(a, Pattern::Var(id) if known.contains_key(id));
        if is_known && self.arrival(a) >= self.arrival(b) { (a, b) } else { (b, a) }
    }

    /// What happens to `value` when it meets `pattern`, with the `later` operations of the turn to come.
    pub fn direction<T>(
        &mut self,
        known: &BTreeMap<VarId, T>,
        value: &Pattern,
        pattern: &Pattern,
        later: &[Op],
    ) -> Direction {
        let (old, new): (Vec<VarId>, Vec<VarId>) = pattern.vars().into_iter().partition(|id| known.contains_key(id));
        if pattern.depth() == 0 {
            self.arrivals.extend(new.first().copied().zip(self.arrival(value)));
            // An atomic value is compared or written, as the turn finds it.
            return if new.is_empty() { Direction::Write } else { Direction::Read };
        }
        // A compound is read if a test needs its parts, or if it is the first that names nothing known.
        let tests = later.iter().filter(|op| matches!(op, Op::Differ(..) | Op::Compare(..) | Op::Calculate { .. }));
        let is_read = tests.flat_map(Op::vars).any(|id| new.contains(&id)) || !self.has_read && old.is_empty();
        let argument = self.arrival(value);
        if is_read && !argument.is_some_and(|at| self.results.contains(&at)) {
            self.has_read = true;
            return Direction::Read;
        }
        self.results.extend(argument);
        Direction::Write
    }
}
