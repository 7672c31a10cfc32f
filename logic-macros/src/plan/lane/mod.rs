//! A second, leaner form of the rules that only unify, test and call their own procedure.
//!
//! It has code for one direction of each argument, and applies only when that is the right one,
//! every number is small and no other rule could apply. It goes by *turns*, each from a call or
//! return to the next. A turn makes all its checks before its first effect and uses the general
//! code's frames, so that code can take over at any turn.

mod turn;

use std::collections::BTreeSet;

use self::turn::Planner;
use super::flat::{self, Op};
use super::pattern::{Header, ProcId, Scalar, Target};
use super::select::{self, Guard, Shape, Test};
use super::stretch::Stretch;
use crate::syntax::{Comparison, Operator, Slot};

/// More rules than this are no tight loop.
const MAX_RULES: usize = 12;

pub struct Lane {
    /// The arguments whose keys the guards expect, and one of them that must be no variable.
    pub keyed: BTreeSet<usize>,
    pub bound_key: Option<usize>,
    /// A turn makes all its own checks, so its guard only serves to pass on to the next.
    pub after_call: Vec<(Vec<Test>, Turn)>,
    pub after_return: Vec<(Frame, Turn)>,
}

/// The frame that returns to a stretch of a rule.
#[derive(Clone, Copy)]
pub struct Frame {
    pub rule: usize,
    pub stretch: usize,
    /// How many values it keeps.
    pub live: usize,
}

#[derive(Default)]
pub struct Turn {
    pub steps: Vec<Step>,
    /// The cells to push, if there is room. That is the last check.
    pub cells: Vec<Word>,
    pub bindings: Vec<Binding>,
    /// The arguments of the next call, and the frame that it returns to. Without one, the rule has succeeded.
    pub call: Option<(Vec<Word>, Option<Word>)>,
}

#[derive(Clone)]
pub enum Word {
    Argument(usize),
    Local(usize),
    /// One of the parts that a local holds.
    Part(usize, usize),
    Constant(Scalar),
}

pub enum Step {
    Let(usize, Value),
    /// The turn is given up unless this holds.
    Require(Check),
}

/// An offset is that of a cell among those that the turn pushes.
pub enum Value {
    Kept(usize),
    Key(Header),
    FrameHeader(Frame),
    Continuation,
    Calculated(Operator, Slot, [Word; 2]),
    /// So many cells that a word points to.
    Parts(Word, usize),
    Frame {
        offset: usize,
    },
    Fresh {
        offset: usize,
    },
    Hole {
        offset: usize,
    },
    List {
        offset: usize,
        parts: Vec<Word>,
    },
    Structure {
        offset: usize,
        fields: Vec<Word>,
    },
}

pub enum Check {
    HasFuel,
    IsBound(Word),
    Has(Word, Shape),
    Equal(Word, Word),
    Differ(Word, Word),
    Holds(Comparison, Word, Word),
    /// Another rule, which has this guard, cannot apply.
    Excludes(Vec<Test>),
    /// The binding can be made. Its variable is none of `others`, and its value embeds `parts`.
    CanBind {
        binding: Binding,
        others: Vec<Word>,
        parts: Vec<Word>,
    },
}

#[derive(Clone)]
pub struct Binding {
    pub target: Word,
    pub value: Word,
    /// The target may be this value already.
    pub is_atomic: bool,
}

/// The loop for a procedure, if a rule of it can make its call there. `followed` are the arguments
/// that the code around it keeps followed.
pub(super) fn plan(
    id: ProcId,
    rules: &[flat::Rule],
    general: &[&[Stretch]],
    followed: &BTreeSet<usize>,
) -> Option<Lane> {
    let is_open_ended = |op: &Op| matches!(op, Op::Call { target: Target::Assumed | Target::NextPart, .. });
    if rules.len() > MAX_RULES || rules.iter().flat_map(|rule| &rule.ops).any(is_open_ended) {
        return None;
    }
    let every_argument = (0..rules.first()?.parameters.len()).collect();
    let guards: Vec<Guard> = rules.iter().map(|rule| select::guard(rule, &every_argument)).collect();
    let makes_a_call = |index: &usize| rules[*index].ops.iter().any(|op| matches!(op, Op::Call { .. }));
    let planner = |index: usize, results| Planner::new(id, index, &rules[index], general[index], results);
    // A base case seldom shows which arguments are results, and the recursive rules do.
    let results = (0..rules.len()).filter(makes_a_call).map(|index| planner(index, BTreeSet::new()).results());
    let results = results.reduce(|a, b| &a & &b)?;
    let turn = |index: usize| planner(index, if makes_a_call(&index) { BTreeSet::new() } else { results.clone() });

    let later = |index: usize| if rules[index].barrier { &[] } else { &guards[index + 1..] };
    let fits = |&index: &usize| {
        guards[..index].iter().chain(later(index)).all(|rival| rival.may_exclude(&guards[index]))
            && (!rules[index].barrier || rules[index].shallow_cut().is_some())
            && turn(index).after_call(&[]).is_some()
    };
    let mut chosen: Vec<usize> = (0..rules.len()).filter(fits).collect();
    chosen.iter().any(makes_a_call).then_some(())?;

    let returns = chosen.iter().flat_map(|&index| (1..general[index].len()).rev().map(move |at| (index, at)));
    let after_return: Vec<(Frame, Turn)> = returns.filter_map(|(index, at)| turn(index).after_return(at)).collect();
    if after_return.is_empty() {
        // A rule that ends the loop for good is left to the general code, which it is about to enter.
        chosen.retain(makes_a_call);
    }
    let after_call = |&index: &usize| {
        let earlier = (0..index).filter(|earlier| !chosen.contains(earlier)).map(|earlier| &guards[earlier]);
        let rivals: Vec<&Guard> = earlier.chain(later(index)).collect();
        Some((guards[index].tests.clone(), turn(index).after_call(&rivals)?))
    };
    let keyed = select::keyed(&guards);
    // One test of it spares each guard its own.
    let bound_key = followed.first().copied().filter(|arg| keyed.contains(arg));
    Some(Lane { keyed, bound_key, after_call: chosen.iter().map(after_call).collect::<Option<_>>()?, after_return })
}
