//! Planning one version: its parameters, and the segments of its rules.

use std::collections::{BTreeMap, BTreeSet};

use super::program::size;
use super::steps::Steps;
use super::store::{Status, Store};
use super::table::{Given, Summary, Table};
use crate::plan::flat::Op;
use crate::plan::pattern::{ProcId, Target};
use crate::plan::stretch::Stretch;
use crate::plan::version::{
    Address, Continuation, End, Handover, Inlining, Next, Passing, Rest, Rule, Segment, Selection, Slots, Version,
    VersionId,
};
use crate::syntax::VarId;

/// A generator is compiled once for each call of it.
const MAX_GENERATOR_RULES: usize = 3;
/// So is a rule whose terms are no larger than this together.
const MAX_INLINED_SIZE: usize = 32;

pub(super) struct Planner<'t, 'p> {
    pub table: &'t mut Table<'p>,
    pub id: VersionId,
    pub address: Address,
    pub passing: Vec<Passing>,
    /// What the plan has shown so far, on top of what was assumed.
    pub summary: Summary,
    pub callees: BTreeSet<VersionId>,
    pub is_leaf: bool,
    pub calls_out: bool,
    /// How often the rule being planned has called this version.
    pub own_calls: usize,
    /// Some rule has done so more than once.
    pub branches: bool,
    pub rests: Vec<Rest>,
    /// Those of the function being planned.
    pub slots: Slots,
    /// What is known at the end of the condition that was planned last.
    pub committed: Option<Store>,
}

/// A rule, with its variables renamed to the function's.
pub(super) struct Renamed<'p> {
    pub proc: ProcId,
    pub index: usize,
    pub ops: Vec<Op>,
    pub names: BTreeMap<VarId, VarId>,
    pub stretches: &'p [Stretch],
}

/// A position in a rule.
#[derive(Clone, Copy)]
pub(super) struct At<'r> {
    pub rule: &'r Renamed<'r>,
    pub op: usize,
    pub is_in_region: bool,
    /// It is in a function of its own, which cannot loop.
    pub is_in_rest: bool,
}

impl At<'_> {
    pub fn next(self) -> Self {
        Self { op: self.op + 1, ..self }
    }

    /// The stretch of the general code that begins here, and the variables in its frame.
    pub fn stretch(self) -> Option<(usize, Vec<VarId>)> {
        let Renamed { stretches, ops, names, .. } = self.rule;
        let index = (1..stretches.len()).find(|&index| stretches[index].remaining == ops.len() - self.op)?;
        Some((index, stretches[index].live.iter().map(|id| names[id]).collect()))
    }

    pub fn live(self) -> Vec<VarId> {
        self.stretch().map(|(_, live)| live).unwrap_or_default()
    }
}

pub(super) fn passing(given: &[Given], summary: &Summary) -> Vec<Passing> {
    let one = |(at, given): (usize, &Given)| match given {
        Given::Ground => Passing::Ground,
        Given::Open => Passing::Open,
        Given::Free if summary.searches || summary.holes.contains(&at) => Passing::Hole,
        Given::Free => Passing::Result,
    };
    given.iter().enumerate().map(one).collect()
}

/// Whether the first rule only tests ground terms, and succeeds.
fn is_base_case(Selection { rules, is_open, lookups, .. }: &Selection) -> bool {
    rules.first().is_some_and(|rule| {
        let is_simple = !rule.opening.is_region() && rule.enums.is_empty() && !rule.binds;
        let only_succeeds = rule.body.tests.is_empty() && matches!(rule.body.end, End::Succeed(_));
        is_simple && only_succeeds && !is_open && lookups.is_empty()
    })
}

impl<'t, 'p> Planner<'t, 'p> {
    /// The plan holds only if the summary is the one that was assumed. Also gives the versions that it calls.
    pub fn plan(table: &'t mut Table<'p>, id: VersionId) -> (Version, Summary, BTreeSet<VersionId>) {
        let entry = &table.entries[id];
        let (address, summary, passing) = (entry.address, entry.summary.clone(), passing(&entry.given, &entry.summary));
        let mut store = Store::default();
        let parameter = |passing: &Passing| match passing {
            Passing::Ground => store.add_ground(),
            Passing::Open => store.add(Status::Value),
            Passing::Hole => store.add(Status::Hole),
            Passing::Result => store.add(Status::Unset),
        };
        let parameters: Vec<VarId> = passing.iter().map(parameter).collect();
        let (callees, rests, slots, committed) = Default::default();
        let mut this = Self {
            table,
            id,
            address,
            passing,
            summary,
            callees,
            is_leaf: true,
            calls_out: false,
            own_calls: 0,
            branches: false,
            rests,
            slots,
            committed,
        };
        let work = this.table.work;
        let body = this.selection(address.proc, &parameters, &store, false);
        let size = this.table.work - work;
        let (inlining, is_generator) = (this.inlining(&body, size), this.is_generator(&body));
        let has_base_case = this.branches && !this.summary.searches && is_base_case(&body);
        let Self { passing, summary, callees, is_leaf, rests, slots, .. } = this;
        let searches = summary.searches;
        let version =
            Version { id, passing, searches, is_leaf, inlining, is_generator, has_base_case, size, body, slots, rests };
        (version, summary, callees)
    }

    fn inlining(&self, body: &Selection, rules: usize) -> Inlining {
        let only_passes_on =
            |rule: &Rule| matches!(&rule.body.end, End::Call(call) if matches!(call.next, Next::Last(_)));
        if !self.is_leaf && !matches!(&body.rules[..], [rule] if only_passes_on(rule)) {
            return Inlining::Unasked;
        }
        let terms: usize = self.table.program.ops(self.address).flat_map(Op::patterns).map(size).sum();
        if rules == 1 && terms <= MAX_INLINED_SIZE { Inlining::Forced } else { Inlining::Invited }
    }

    fn is_generator(&self, body: &Selection) -> bool {
        let calls_only_itself = !self.calls_out && self.callees.iter().all(|&callee| callee == self.id);
        self.summary.searches && body.rules.len() <= MAX_GENERATOR_RULES && self.rests.is_empty() && calls_only_itself
    }

    /// The variables that the function returns.
    pub fn results(&self) -> impl Iterator<Item = VarId> {
        (0..self.passing.len()).filter(|&at| self.passing[at] == Passing::Result)
    }

    /// It builds any result that was put off.
    pub fn handover(&self, store: &Store, words: &[VarId]) -> Handover {
        let mut steps = Steps::new(store.clone());
        let words = words.iter().map(|&id| steps.word(id)).collect();
        let results = self.results().map(|id| steps.word(id)).collect();
        Handover { writes: steps.take(), words, results }
    }

    /// Notes what is known when the procedure succeeds.
    pub fn succeed(&mut self, store: &Store) -> Handover {
        self.summary.open.extend((0..self.passing.len()).filter(|&at| !store.is_ground(at)));
        self.handover(store, &[])
    }

    /// Plans the operations up to the next one that ends a segment, and returns where that is.
    pub fn tests<'r>(&mut self, steps: &mut Steps, mut at: At<'r>) -> At<'r> {
        while let Some(op) = at.rule.ops.get(at.op) {
            self.slots.op(op);
            if matches!(op, Op::Call { .. } | Op::Commit | Op::Fail(_)) {
                break;
            }
            steps.op(op);
            at = at.next();
        }
        if let Some(Op::Call { target, args, waits }) = at.rule.ops.get(at.op) {
            let callee =
                args.first().filter(|_| matches!(target, Target::Value { .. })).map(|callee| steps.name(callee));
            for id in waits.iter().flat_map(|(vars, _)| vars.iter().copied()).chain(callee) {
                steps.waits |= steps.store.is_free(id);
                let id = steps.expose(id);
                steps.require_bound(id);
            }
        }
        self.note_waiting(steps);
        at
    }

    pub fn note_waiting(&mut self, steps: &Steps) {
        self.summary.is_unfit |= steps.waits;
        self.summary.may_wait |= steps.may_wait;
    }

    pub fn segment(&mut self, mut steps: Steps, at: At<'_>) -> Segment {
        let end = self.tests(&mut steps, at);
        let tests = steps.take();
        Segment { tests, ..self.ending(steps, end) }
    }

    /// A segment whose tests have been planned.
    pub fn ending(&mut self, mut steps: Steps, at: At<'_>) -> Segment {
        let end = match at.rule.ops.get(at.op) {
            Some(Op::Fail(_)) => End::Fail,
            Some(Op::Commit) => {
                steps.write([]);
                let live: BTreeSet<VarId> = at.live().into_iter().map(|id| steps.word(id)).collect();
                self.committed = Some(steps.store.clone());
                End::Commit(live.into_iter().collect())
            }
            Some(Op::Call { target: Target::Builtin("COLLECT"), args, .. }) => {
                steps.write([]);
                let template = steps.name(&args[0]);
                End::Collect(steps.expose(template))
            }
            Some(Op::Call { target, args, .. }) => return self.call(steps, at, *target, args),
            _ => {
                steps.write([]);
                End::Succeed(self.succeed(&steps.store))
            }
        };
        Segment { tests: Vec::new(), writes: steps.take(), end }
    }

    /// What follows a call or a commit. The general code's frame is that of `frame`, and the operations begin at `at`.
    pub fn continuation(&mut self, steps: Steps, frame: At<'_>, at: At<'_>) -> Continuation {
        let (index, live) = frame.stretch().unwrap_or_default();
        let handover = self.handover(&steps.store, &live);
        Continuation {
            stretch: (at.rule.proc, at.rule.index, index),
            frame: handover,
            segment: self.segment(steps, at),
        }
    }
}
