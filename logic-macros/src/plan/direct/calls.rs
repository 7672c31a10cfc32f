//! Calls: which version is called, how its arguments are passed, and what follows.

use std::collections::BTreeSet;

use super::general::outlook;
use super::planner::{At, Planner, passing};
use super::selection::has_region;
use super::steps::Steps;
use super::store::{Status, Store};
use super::table::Given;
use crate::plan::entry::Role;
use crate::plan::pattern::{Pattern, ProcId, Target};
use crate::plan::version::{Address, Call, Callee, Continuation, End, Next, Passed, Passing, Rest, Segment, Step};
use crate::syntax::VarId;

/// What a call is expected to do.
struct Effect {
    callee: Callee,
    passing: Vec<Passing>,
    /// The arguments that may not be ground afterwards.
    open: BTreeSet<usize>,
}

fn given(store: &Store, args: &[VarId]) -> Vec<Given> {
    let is_alone = |at: usize| {
        let others = (0..args.len()).filter(|&other| other != at).map(|other| args[other]);
        !store.reach(others).contains(&args[at])
    };
    let one = |at: usize| match args[at] {
        arg if store.is_free(arg) && is_alone(at) => Given::Free,
        arg if store.is_ground(arg) => Given::Ground,
        _ => Given::Open,
    };
    (0..args.len()).map(one).collect()
}

impl Planner<'_, '_> {
    /// A segment that has no tests left, and ends with this call.
    pub(super) fn call(&mut self, mut steps: Steps, at: At<'_>, target: Target, args: &[Pattern]) -> Segment {
        let args: Vec<VarId> = args.iter().map(|arg| steps.name(arg)).collect();
        let (after, is_last) = (at.next(), at.op + 1 == at.rule.ops.len());
        // A result is built last, if it can be. It then needs no holes, and is known to be ground.
        steps.write(args.iter().copied().chain(after.live()));
        if let Some(helper) = self.helper(target).filter(|_| is_last) {
            steps.write(self.results());
            return self.in_place(steps, helper, &args, at.is_in_rest);
        }
        self.is_leaf = false;
        let Effect { callee, passing, open } = self.effect(&mut steps, target, &args);
        self.summary.searches |= callee.searches() && !at.is_in_region;
        self.own_calls += usize::from(callee.version() == Some(self.id));
        self.branches |= self.own_calls > 1;
        let passed = pass(&mut steps, &passing, &args);
        if callee.searches() {
            after.live().into_iter().for_each(|id| _ = steps.word(id));
        }
        let (writes, mut store) = (steps.take(), steps.store);
        for (index, &arg) in args.iter().enumerate() {
            if passing[index] == Passing::Hole {
                store.set(arg, Status::Value);
            }
            if !open.contains(&index) {
                store.make_ground(arg);
            }
        }
        let next = if is_last {
            self.last(callee, &passed, &passing, &store, at)
        } else {
            let mut steps = Steps::new(store);
            let live = after.live().into_iter().map(|id| steps.store.resolve(id)).collect::<BTreeSet<_>>();
            let is_output =
                |&index: &usize| matches!(passing[index], Passing::Hole | Passing::Open) && live.contains(&args[index]);
            (0..args.len()).filter(is_output).for_each(|index| steps.push(Step::Follow(args[index])));
            if callee.searches() {
                self.rest(steps, after, callee)
            } else {
                Next::Inline(Box::new(self.continuation(steps, after, after)))
            }
        };
        Segment { tests: Vec::new(), writes, end: End::Call(Box::new(Call { callee, passed, next })) }
    }

    /// The helper that a call is of, if it can be part of this function.
    fn helper(&self, target: Target) -> Option<ProcId> {
        let Target::Proc(proc @ 1..) = target else { return None };
        let (program, address) = (self.table.program, Address { proc, ..self.address });
        (program.can_be_direct(address) && program.rules(address)?.0.role == Role::Jump).then_some(proc)
    }

    fn in_place(&mut self, mut steps: Steps, proc: ProcId, args: &[VarId], is_in_rest: bool) -> Segment {
        let rules =
            self.table.program.rules(Address { proc, ..self.address }).map_or(&[][..], |(_, rules)| &rules.source);
        // A choice point needs its arguments to be older than it is.
        if self.summary.searches || rules.iter().any(has_region) {
            args.iter().for_each(|&arg| _ = steps.word(arg));
        }
        let selection = self.selection(proc, args, &steps.store, is_in_rest);
        Segment { tests: Vec::new(), writes: steps.take(), end: End::Select(Box::new(selection)) }
    }

    fn effect(&mut self, steps: &mut Steps, target: Target, args: &[VarId]) -> Effect {
        let (program, given) = (self.table.program, given(&steps.store, args));
        let is_item = matches!(target, Target::Item(_) | Target::Equations(_));
        let address = program.callee(self.address, target);
        let needs_the_machine = address.is_some_and(|address| is_item && program.needs_the_machine(address.relation));
        self.summary.is_unfit |= needs_the_machine;
        // A call that says at which types it is made has to go through the item.
        let minds_types =
            |address: &Address| is_item && program.0[address.relation].declaration.options.minds_call_types;
        if let Some(address) = address.filter(|address| program.can_be_direct(*address) && !minds_types(address)) {
            let version = self.table.enter(address, given);
            let entry = &self.table.entries[version];
            let summary = &entry.summary;
            self.callees.insert(version);
            self.summary.is_unfit |= summary.is_unfit;
            self.summary.may_wait |= summary.may_wait;
            let callee = Callee::Direct { address, version, searches: summary.searches };
            return Effect { callee, passing: passing(&entry.given, summary), open: summary.open.clone() };
        }
        let outlook = outlook(program, self.address, target, &given);
        args[outlook.inputs].iter().for_each(|&arg| _ = steps.input(&Pattern::Var(arg)));
        self.note_waiting(steps);
        self.slots.target(target);
        self.calls_out = true;
        Effect {
            callee: Callee::General(target, outlook.expected),
            passing: given
                .iter()
                .map(|&given| if given == Given::Ground { Passing::Ground } else { Passing::Open })
                .collect(),
            open: (0..args.len()).filter(|_| !outlook.grounds).collect(),
        }
    }

    fn last(&mut self, callee: Callee, call: &Passed, passing: &[Passing], store: &Store, at: At<'_>) -> Next {
        let handover = self.succeed(store);
        if callee.version() != Some(self.id) || at.is_in_rest {
            return Next::Last(handover);
        }
        if call.deliveries.is_empty() && call.results == handover.results && handover.writes.is_empty() {
            return Next::Loop(handover);
        }
        // Along a list, a result that goes inside another is better a hole from the start. The call is then a loop.
        let is_list = self.results().any(|id| matches!(store.status(id), Status::Defined(Pattern::List(..))));
        let inside = store.reach(self.results());
        let results = (0..passing.len()).filter(|&index| passing[index] == Passing::Result).zip(&call.results);
        let is_inside = |result: &VarId| inside.contains(result) && !handover.results.contains(result);
        let is_delivered = |result: &VarId| call.deliveries.iter().any(|(_, delivered)| delivered == result);
        let wants_hole =
            |(_, result): &(usize, &VarId)| is_delivered(result) || is_inside(result) && self.own_calls == 1 && is_list;
        let wanted: Vec<usize> = results.filter(wants_hole).map(|(index, _)| index).collect();
        self.summary.holes.extend(wanted);
        Next::Last(handover)
    }

    fn rest(&mut self, steps: Steps, at: At<'_>, search: Callee) -> Next {
        let at = At { is_in_rest: true, ..at };
        let live: Vec<VarId> = at.live().into_iter().map(|id| steps.store.resolve(id)).collect();
        let holes = (0..live.len()).filter(|&index| steps.store.is_hole(live[index])).collect();
        let outer = std::mem::take(&mut self.slots);
        let continuation = self.continuation(steps, at, at);
        let slots = std::mem::replace(&mut self.slots, outer);
        let can_be_entered = !at.is_in_region && continuation.frame.distinct().len() == live.len();
        let entry = (can_be_entered && searches_on(&continuation)).then_some(holes);
        self.rests.push(Rest {
            continuation,
            slots,
            is_in_region: at.is_in_region,
            entry,
            search: search.version(),
            is_inlined: false,
        });
        Next::Rest(self.rests.len() - 1)
    }
}

/// Whether it comes to a search that is followed by more of its rule.
fn searches_on(continuation: &Continuation) -> bool {
    let End::Call(call) = &continuation.segment.end else { return false };
    match &call.next {
        Next::Inline(next) => searches_on(next),
        next => matches!(next, Next::Rest(_)),
    }
}

/// Makes the arguments of a call ready.
fn pass(steps: &mut Steps, passing: &[Passing], args: &[VarId]) -> Passed {
    let mut call = Passed::default();
    for (&arg, passing) in args.iter().zip(passing) {
        match passing {
            Passing::Ground | Passing::Open => call.args.push(steps.expose(arg)),
            Passing::Hole => call.args.push(steps.word(arg)),
            Passing::Result => {
                let result = steps.store.add(Status::Value);
                call.deliveries.extend(steps.store.is_hole(arg).then_some((arg, result)));
                steps.store.set(arg, Status::Alias(result));
                call.results.push(result);
            }
        }
    }
    call
}
