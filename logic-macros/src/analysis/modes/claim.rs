//! What can be said of a call, what that rests on, and why it cannot be said.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::mode::{Given, ModeId};
use crate::report::{Extent, location};
use crate::syntax::{self, Declaration, Determinism, Node, Promise};

/// Each holds with errors and divergence aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Claim {
    /// It does not flounder, and leaves no goal waiting.
    Runs,
    /// This argument is ground in every answer.
    Grounds(usize),
    AtMostOne,
    Succeeds,
}

/// Whether `promise` makes a claim about a call with these arguments. The runtime's `Modes` says the
/// same for a call from another block.
pub fn gives(declaration: &Declaration, promise: &Promise, args: &[Given], claim: Claim) -> bool {
    let (inputs, outputs) = declaration.directions(promise);
    inputs.iter().all(|&input| args[input].is_ground())
        && match claim {
            Claim::Runs => true,
            Claim::Grounds(index) => outputs.contains(&index),
            Claim::AtMostOne => promise.determinism != Determinism::Nondet,
            Claim::Succeeds => {
                let is_fresh = |index| inputs.contains(&index) || args[index] == Given::Fresh;
                promise.determinism == Determinism::Det && (0..args.len()).all(is_fresh)
            }
        }
}

/// What a claim rests on.
#[derive(Clone)]
pub enum Premise<'a> {
    Inferred(ModeId, Claim),
    Outside(Rc<OutsideCall<'a>>, Claim),
    Type(TypeCheck<'a>),
    /// Its type has no `Term` in it, so no row has a variable there.
    GroundColumn(Column<'a>),
}

/// A `facts` relation, and the index of one of its parameters.
pub type Column<'a> = (&'a Declaration, usize);

/// A call into another block, whose declared modes only rustc sees.
pub struct OutsideCall<'a> {
    pub goal: Node<'a>,
    pub callee: &'a syntax::Call,
    pub args: Vec<Given>,
    /// Its arguments have the types that the callee declares.
    pub is_typed: bool,
}

/// Something about the type of a term, which only rustc knows.
#[derive(Clone)]
pub struct TypeCheck<'a> {
    pub term: &'a syntax::Term,
    pub fact: TypeFact<'a>,
    /// Where to report that it is not so.
    pub at: Extent,
}

#[derive(Clone)]
pub enum TypeFact<'a> {
    /// It is no `Term`, so it has only the constructors of its kind.
    Closed,
    /// It has no other variants than these.
    Variants(Vec<&'a syntax::Constructor>),
    /// It has no integers beyond these.
    Within(Option<i128>, Option<i128>),
    /// Any two of its values have an order.
    TotalOrder,
    /// Also, only equal values tie.
    ExactOrder,
    /// It is a set or a map.
    Unique,
    Map,
    /// The term is a constructor, and not a struct under another name.
    OwnName,
}

/// Why a claim cannot be proved.
#[derive(Clone)]
pub struct Cause {
    pub at: Extent,
    pub problem: String,
    pub advice: &'static str,
    /// The problem in the innermost callee, if this is a call's.
    root: Option<String>,
}

impl Cause {
    pub(super) fn new(at: impl Into<Extent>, problem: String, advice: &'static str) -> Self {
        Self { at: at.into(), problem, advice, root: None }
    }

    /// The mistake itself, which is the same for all the calls that it spoils.
    pub(super) fn origin(&self) -> String {
        self.root.clone().unwrap_or_else(|| format!("on line {}, {}", location(self.at.0).1, self.problem))
    }

    /// This, as the reason for a `problem` of a call.
    pub(super) fn leads_to(&self, at: Extent, problem: &str) -> Self {
        let root = self.origin();
        Self { at, problem: format!("{problem}: {root}"), advice: self.advice, root: Some(root) }
    }
}

/// A claim holds if it has no cause, and its premises hold.
#[derive(Clone, Default)]
pub struct Verdict<'a> {
    pub cause: Option<Cause>,
    pub premises: Vec<Premise<'a>>,
}

impl<'a> Verdict<'a> {
    pub(super) fn given(premises: Vec<Premise<'a>>) -> Self {
        Self { cause: None, premises }
    }

    pub(super) fn refuted(cause: Cause) -> Self {
        Self { cause: Some(cause), premises: Vec::new() }
    }

    pub(super) fn holds(&self) -> bool {
        self.cause.is_none()
    }

    /// Makes this need `other` too. The first cause is the one that is kept.
    pub(super) fn and(&mut self, other: Self) {
        self.cause = self.cause.take().or(other.cause);
        self.premises.extend(other.premises);
    }
}

/// All that is known of one way to call a procedure. It starts by claiming everything.
#[derive(Clone, Default)]
pub struct Summary<'a> {
    verdicts: BTreeMap<Claim, Verdict<'a>>,
    /// It may leave a lazy call that has no value, and so fail after it has returned.
    pub fails_late: bool,
    /// It may leave a `!=` undecided.
    pub constrains: bool,
}

impl<'a> Summary<'a> {
    pub fn cause(&self, claim: Claim) -> Option<&Cause> {
        self.verdicts.get(&claim)?.cause.as_ref()
    }

    pub(super) fn premises(&self, claim: Claim) -> &[Premise<'a>] {
        self.verdicts.get(&claim).map_or(&[], |verdict| &verdict.premises)
    }

    pub(super) fn verdict(&mut self, claim: Claim) -> &mut Verdict<'a> {
        self.verdicts.entry(claim).or_default()
    }

    /// Takes the premises of a newer summary, and gives up the `wanted` claims that it does not make. True if there was any such.
    pub(super) fn weaken(&mut self, newer: Self, wanted: fn(Claim) -> bool) -> bool {
        let mut is_weaker = newer.fails_late && !self.fails_late || newer.constrains && !self.constrains;
        self.fails_late |= newer.fails_late;
        self.constrains |= newer.constrains;
        self.verdicts.values_mut().for_each(|verdict| verdict.premises.clear());
        for (claim, verdict) in newer.verdicts.into_iter().filter(|&(claim, _)| wanted(claim)) {
            is_weaker |= !verdict.holds() && self.cause(claim).is_none();
            self.verdict(claim).and(verdict);
        }
        is_weaker
    }
}
