//! Which terms are taken to be read, and which to be written.
//!
//! The general code serves every mode, so these are guesses at the usual one. A wrong guess costs
//! time and nothing else: each plan checks what it finds, and has a way on if that is the other.

use std::collections::BTreeSet;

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
