//! Clauses with all control made into procedures: what is left is straight-line code.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{Entry, Site, Usage};
use super::pattern::{Pattern, SiteId, Target};
use super::unit::Named;
use crate::syntax::{Comparison, Operator, RustBlock, Slot, VarId};

/// Some clauses of a relation, which are procedure 0, and their helpers.
#[derive(Default)]
pub struct Unit<'a> {
    pub procs: Vec<Proc<'a>>,
    /// The first is the relation's.
    pub sites: Vec<Site>,
    pub callees: BTreeMap<Slot, Named>,
    /// The calls that go by the name of a library relation.
    pub library_calls: BTreeMap<Slot, SiteId>,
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

/// What `why_not!` shows of a unification that fails: its site, and a variable for each input of that.
pub type Blame = (SiteId, Vec<VarId>);

#[derive(Clone)]
pub enum Op {
    /// The unifications of a head have no blame.
    Unify(Pattern, Pattern, Option<Blame>),
    Differ(Pattern, Pattern, SiteId),
    Compare(Comparison, [Pattern; 2], SiteId),
    Calculate {
        operator: Operator,
        slot: Slot,
        operands: [Pattern; 2],
        result: VarId,
        site: SiteId,
    },
    Fail(Option<SiteId>),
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
    pub fn patterns(&self) -> Vec<&Pattern> {
        match self {
            Self::Unify(a, b, _) | Self::Differ(a, b, _) => vec![a, b],
            Self::Compare(_, patterns, _) | Self::Calculate { operands: patterns, .. } => patterns.iter().collect(),
            Self::Variables(_, all) | Self::Note(_, _, all) | Self::Call { args: all, .. } => all.iter().collect(),
            Self::Fail(_) | Self::Derive | Self::Commit | Self::OpenBag => Vec::new(),
        }
    }

    /// The variables that it reads.
    pub fn vars(&self) -> Vec<VarId> {
        let awaited = if let Self::Call { waits: Some((vars, _)), .. } = self { &vars[..] } else { &[] };
        self.patterns().into_iter().flat_map(Pattern::vars).chain(awaited.iter().copied()).collect()
    }

    pub fn renamed(&self, rename: &mut dyn FnMut(VarId) -> VarId) -> Self {
        let mut op = self.clone();
        let (patterns, vars): (Vec<&mut Pattern>, Vec<&mut VarId>) = match &mut op {
            Self::Unify(a, b, _) | Self::Differ(a, b, _) => (vec![a, b], Vec::new()),
            Self::Compare(_, patterns, _) => (patterns.iter_mut().collect(), Vec::new()),
            Self::Calculate { operands, result, .. } => (operands.iter_mut().collect(), vec![result]),
            Self::Variables(result, terms) => (terms.iter_mut().collect(), vec![result]),
            Self::Note(_, _, terms) => (terms.iter_mut().collect(), Vec::new()),
            Self::Call { args, waits, .. } => {
                (args.iter_mut().collect(), waits.iter_mut().flat_map(|(vars, _)| vars).collect())
            }
            Self::Fail(_) | Self::Derive | Self::Commit | Self::OpenBag => Default::default(),
        };
        patterns.into_iter().for_each(|pattern| *pattern = pattern.renamed(rename));
        vars.into_iter().for_each(|id| *id = rename(*id));
        op
    }

    pub fn call(target: Target, args: Vec<Pattern>) -> Self {
        Self::Call { target, args, waits: None }
    }
}

impl Rule {
    /// Its parameters, and the variables that stand for parts of them.
    pub fn given(&self) -> BTreeSet<VarId> {
        let matches_parameter =
            |op: &&Op| matches!(op, Op::Unify(Pattern::Var(id), ..) if self.parameters.contains(id));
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
