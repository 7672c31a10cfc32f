//! Clauses with all control made into procedures: what is left is straight-line code.

use std::collections::BTreeSet;

use super::entry::{Entry, Site, Usage};
use super::pattern::{Pattern, SiteId, Target};
use crate::syntax::{Comparison, Operator, RustBlock, Slot, VarId};

/// Some clauses of a relation, which are procedure 0, and their helpers.
pub struct Unit<'a> {
    pub procs: Vec<Proc<'a>>,
    /// The first is the relation's.
    pub sites: Vec<Site>,
}

pub struct Proc<'a> {
    pub entry: Entry,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    Rules(Vec<Rule>),
    /// Takes what the block reads, and then its result or element if it has one.
    Rust(&'a RustBlock, Usage),
}

pub struct Rule {
    pub parameters: Vec<VarId>,
    pub ops: Vec<Op>,
    /// It begins a region, which ends at its `Commit` or by failing.
    pub barrier: bool,
    /// For a user's clause, as opposed to a helper's.
    pub line: Option<u32>,
}

pub enum Op {
    Unify(Pattern, Pattern),
    Differ(Pattern, Pattern),
    Compare(Comparison, [Pattern; 2], SiteId),
    Calculate {
        operator: Operator,
        slot: Slot,
        operands: [Pattern; 2],
        result: VarId,
        site: SiteId,
    },
    Fail,
    Commit,
    OpenBag,
    /// Sets a variable to the list of the unbound variables in some terms.
    Variables(VarId, Vec<Pattern>),
    /// Notes a goal for proofs, with the runtime's `ProofKind`. It covers the rest of the rule.
    Note(&'static str, SiteId, Vec<Pattern>),
    /// Fails if `assume` only asks whether the relation states a fact, which this rule does not.
    Derive,
    /// With `waits`, the call is put off until those computed values are known.
    Call {
        target: Target,
        args: Vec<Pattern>,
        waits: Option<(Vec<VarId>, SiteId)>,
    },
}

impl Op {
    pub fn vars(&self) -> Vec<VarId> {
        let all = |patterns: &[Pattern]| patterns.iter().flat_map(Pattern::vars).collect::<Vec<_>>();
        match self {
            Self::Unify(a, b) | Self::Differ(a, b) => [a.vars(), b.vars()].concat(),
            Self::Compare(_, patterns, _) | Self::Calculate { operands: patterns, .. } => all(patterns),
            Self::Variables(_, patterns) | Self::Note(_, _, patterns) => all(patterns),
            Self::Call { args, waits, .. } => {
                [all(args), waits.iter().flat_map(|(vars, _)| vars.clone()).collect()].concat()
            }
            Self::Fail | Self::Derive | Self::Commit | Self::OpenBag => Vec::new(),
        }
    }

    pub fn call(target: Target, args: Vec<Pattern>) -> Self {
        Self::Call { target, args, waits: None }
    }
}

impl Rule {
    /// Its parameters, and the variables that stand for parts of them.
    pub fn given(&self) -> BTreeSet<VarId> {
        let matches_parameter = |op: &&Op| matches!(op, Op::Unify(Pattern::Var(id), _) if self.parameters.contains(id));
        self.ops
            .iter()
            .take_while(matches_parameter)
            .flat_map(Op::vars)
            .chain(self.parameters.iter().copied())
            .collect()
    }

    /// Where its cut is, if only unification and tests come before.
    pub fn shallow_cut(&self) -> Option<usize> {
        let stop = self.ops.iter().position(|op| matches!(op, Op::Commit | Op::Call { .. }))?;
        matches!(self.ops[stop], Op::Commit).then_some(stop)
    }
}
