//! The plan of a procedure's direct code in one mode.

use std::collections::{BTreeMap, BTreeSet};

use super::index::Lookup;
use super::matching;
use super::pattern::{ProcId, Scalar, Target};
use super::select::{Offset, Shape, Test};
use crate::hir::ProcedureId;
use crate::syntax::{Comparison, Operator, Slot, VarId};

pub type VersionId = usize;

/// A procedure of a block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    pub relation: ProcedureId,
    pub part: usize,
    pub proc: ProcId,
}

#[derive(Clone, Copy)]
pub enum SlotUse {
    Constructor,
    Number,
    Literal,
    Item,
}

/// The types that a function needs to know, which rustc infers in the general code.
#[derive(Default)]
pub struct Slots(pub BTreeMap<Slot, SlotUse>);

/// A procedure in one mode. Its parameters are its first variables.
pub struct Version {
    pub id: VersionId,
    pub passing: Vec<Passing>,
    /// It takes what follows it as a closure, and calls that for each answer but the last.
    pub searches: bool,
    /// It calls nothing, so the general code gains nothing by entering it.
    pub is_leaf: bool,
    pub inlining: Inlining,
    /// It is a small loop over answers, which is compiled around each closure that it is given.
    pub is_generator: bool,
    /// Its first rule ends a recursion that branches, so its own calls try that rule in place.
    pub has_base_case: bool,
    /// How many rules it has, with those of its helpers.
    pub size: usize,
    pub body: Selection,
    pub slots: Slots,
    pub rests: Vec<Rest>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inlining {
    Unasked,
    /// It makes no call, or only passes its work on.
    Invited,
    /// The same, with one short rule. The optimiser would count its slow paths against it.
    Forced,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Passing {
    /// A term that is only read.
    Ground,
    /// Any term.
    Open,
    /// An unbound variable that nothing else can see.
    Hole,
    /// As `Hole`, but there is no variable: the function returns the term.
    Result,
}

/// The choice of a rule, in a procedure or in a helper that ends one.
pub struct Selection {
    pub proc: ProcId,
    /// The arguments, for the general code.
    pub handover: Handover,
    /// Those that guards look at.
    pub tested: BTreeSet<usize>,
    /// The arguments that are followed first, those of them that must be bound, and those whose keys are taken.
    pub followed: BTreeSet<usize>,
    pub bound: BTreeSet<usize>,
    pub keyed: BTreeSet<usize>,
    /// An argument may be a lazy call.
    pub is_open: bool,
    pub lookups: Vec<Lookup>,
    pub rules: Vec<Rule>,
}

/// Words for the general code.
pub struct Handover {
    /// They make the variables and terms that direct code has done without.
    pub writes: Vec<Step>,
    pub words: Vec<VarId>,
    /// What the function returns.
    pub results: Vec<VarId>,
}

pub struct Rule {
    pub guard: Vec<Test>,
    /// So many rules ask for the guard that it is worked out once.
    pub is_guard_shared: bool,
    /// The later rules that may apply as well. If one of `if_unbound` is a variable, so may any other.
    pub rivals: Vec<usize>,
    pub if_unbound: BTreeSet<usize>,
    /// The types whose constructors were told apart by name, which a struct's cannot be.
    pub enums: BTreeSet<Slot>,
    /// The general code may leave a choice point and then fail in the head.
    pub may_fork_in_vain: bool,
    /// If these fail, the next rule is tried.
    pub head: Vec<Step>,
    /// The head may bind variables.
    pub binds: bool,
    pub opening: Opening,
    pub body: Segment,
}

/// The body of a rule that only gives values to holes.
pub struct Answer<'r> {
    pub builds: Vec<&'r Step>,
    /// Each hole, with its value.
    pub fills: Vec<[VarId; 2]>,
}

pub enum Opening {
    Plain,
    /// A cut follows the head.
    Cut,
    /// The body is a condition. Unless it always fails, it commits and goes on here.
    Commit(Option<Box<Continuation>>),
    /// The body adds its answers to a bag.
    Gather,
}

/// What a rule does up to its next call. The general code can begin it again until it has begun to write.
pub struct Segment {
    pub tests: Vec<Step>,
    pub writes: Vec<Step>,
    pub end: End,
}

pub enum Step {
    /// Builds a term, or unifies, as the general code does.
    General(matching::Step),
    Fresh(VarId),
    Follow(VarId),
    Fill {
        hole: VarId,
        value: VarId,
    },
    // Each of the rest hands over if it cannot decide.
    /// That no binding can wake a goal.
    Unwatched,
    /// Follows a term, which the next two need.
    Bound(VarId),
    /// `key` is the argument of the selection whose key is the term's.
    Split {
        term: VarId,
        key: Option<usize>,
        shape: Shape,
        parts: Vec<(Offset, VarId)>,
    },
    Is(VarId, Scalar),
    Equal {
        terms: [VarId; 2],
        is_wanted: bool,
    },
    Compare(Comparison, [VarId; 2]),
    Calculate {
        operator: Operator,
        slot: Slot,
        operands: [VarId; 2],
        result: VarId,
    },
}

pub enum End {
    Succeed(Handover),
    Fail,
    /// Ends a condition, and passes on these variables.
    Commit(Vec<VarId>),
    /// Adds a term to the bag, and fails.
    Collect(VarId),
    Call(Box<Call>),
    /// A last call of a helper, in place.
    Select(Box<Selection>),
}

pub struct Call {
    pub callee: Callee,
    pub passed: Passed,
    pub next: Next,
}

#[derive(Default)]
pub struct Passed {
    pub args: Vec<VarId>,
    pub results: Vec<VarId>,
    /// Holes, each with the result that goes in it.
    pub deliveries: Vec<(VarId, VarId)>,
}

#[derive(Clone, Copy)]
pub enum Callee {
    Direct { address: Address, version: VersionId, searches: bool },
    General(Target, Expected),
}

/// How many answers general code is expected to have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    /// It is sure to have no alternatives.
    Plain,
    One,
    Many,
}

pub enum Next {
    /// The call is the rule's last.
    Last(Handover),
    /// The same, and it begins this function again.
    Loop(Handover),
    /// After a call with one answer.
    Inline(Box<Continuation>),
    /// After a search: an index into the version's rests.
    Rest(usize),
}

/// What follows a call, and the frame that the general code has for it.
pub struct Continuation {
    /// A procedure, one of its rules, and a stretch of that.
    pub stretch: (ProcId, usize, usize),
    pub frame: Handover,
    pub segment: Segment,
}

/// What follows a search, as a function of the words in its frame.
pub struct Rest {
    pub continuation: Continuation,
    pub slots: Slots,
    /// It ends at a commit or in a bag, and not with what follows the procedure.
    pub is_in_region: bool,
    /// The general code can enter it from its frame, if the words at these positions are holes.
    pub entry: Option<BTreeSet<usize>>,
    /// The search that it follows, if that is direct code.
    pub search: Option<VersionId>,
    /// That is a generator, and gets a copy of it.
    pub is_inlined: bool,
}

impl Rule {
    pub fn has_rivals(&self) -> bool {
        !self.rivals.is_empty() || !self.if_unbound.is_empty()
    }

    pub fn answer(&self) -> Option<Answer<'_>> {
        let fill = |step: &Step| if let &Step::Fill { hole, value } = step { Some([hole, value]) } else { None };
        let fills: Vec<[VarId; 2]> = self.body.writes.iter().filter_map(fill).collect();
        let builds = self.body.writes.iter().filter(|step| fill(step).is_none()).collect();
        (matches!(self.body.end, End::Succeed(_)) && !self.binds && !fills.is_empty())
            .then_some(Answer { builds, fills })
    }
}

impl Opening {
    pub fn is_region(&self) -> bool {
        matches!(self, Self::Commit(_) | Self::Gather)
    }
}

impl Callee {
    pub fn version(self) -> Option<VersionId> {
        if let Self::Direct { version, .. } = self { Some(version) } else { None }
    }

    pub fn searches(self) -> bool {
        matches!(self, Self::Direct { searches: true, .. } | Self::General(_, Expected::Many))
    }
}

impl Handover {
    /// Its words, each once.
    pub fn distinct(&self) -> Vec<VarId> {
        self.words.iter().copied().collect::<BTreeSet<_>>().into_iter().collect()
    }
}
