//! The choice of a rule.

use std::collections::{BTreeMap, BTreeSet};

use super::planner::{At, Planner, Renamed};
use super::rivals::Rivalry;
use super::steps::Steps;
use super::store::{Status, Store};
use crate::plan::flat::{self, Op};
use crate::plan::index::Lookup;
use crate::plan::pattern::{Pattern, ProcId};
use crate::plan::rules::Rules;
use crate::plan::select::arguments;
use crate::plan::version::{Address, Opening, Rule, Selection};
use crate::syntax::VarId;

/// Whether a rule has a condition with calls in it.
pub(super) fn has_region(rule: &flat::Rule) -> bool {
    rule.barrier && rule.shallow_cut().is_none()
}

impl<'p> Planner<'_, 'p> {
    pub(super) fn selection(&mut self, proc: ProcId, args: &[VarId], store: &Store, is_in_rest: bool) -> Selection {
        let address = Address { proc, ..self.address };
        let (entry, planned) = self.table.program.rules(address).expect("only rules have direct code");
        self.table.work += planned.source.len();
        // A region and its frames are handed over together, so they must share their outputs.
        if planned.source.iter().any(has_region) {
            self.summary.holes.extend(0..self.passing.len());
        }
        let mut awaited = Steps::new(store.clone());
        for &arg in &args[..entry.wait.map_or(0, |(_, count)| count)] {
            awaited.input(&Pattern::Var(arg));
        }
        self.note_waiting(&awaited);

        let positions =
            |test: &dyn Fn(VarId) -> bool| (0..args.len()).filter(|&at| test(args[at])).collect::<BTreeSet<_>>();
        let (free, ground) = (positions(&|arg| store.is_free(arg)), positions(&|arg| store.is_ground(arg)));
        let (bound, followed, keyed) = (&planned.followed & &ground, &planned.followed - &free, &planned.keyed - &free);
        let known = |&at: &usize| (store.resolve(args[at]), keyed.contains(&at).then_some(at));
        // Within one part, the optimiser does as well with tests of a ground term.
        let has_parts = self.table.program.0[address.relation].parts.len() > 1;
        let is_useful =
            |lookup: &&Lookup| !free.contains(&lookup.argument) && (has_parts || !ground.contains(&lookup.argument));
        let lookups = planned.lookups.iter().filter(is_useful).cloned().collect();
        let rivalry = Rivalry { program: self.table.program, address, planned, free, ground };
        let (is_open, mut rules) = (followed != bound, Vec::new());
        for index in 0..planned.source.len() {
            let mut steps = Steps::new(store.clone());
            // Each rule starts from the state in which that was tested.
            steps.is_unwatched = is_open;
            steps.bound.extend(bound.iter().map(known));
            let mut rule = self.rule(proc, planned, index, args, steps, is_in_rest);
            self.summary.searches |= rivalry.complete(&mut rule, &rules);
            // Among forks a search runs only in regions, which do not fork.
            rule.may_fork_in_vain &= !self.summary.searches;
            rules.push(rule);
        }
        let guarded = rules.iter().flat_map(|rule| &rule.guard).flat_map(arguments);
        let tested = guarded.chain(followed.iter().copied()).collect();
        Selection {
            proc,
            handover: self.handover(store, args),
            tested,
            followed,
            bound,
            keyed,
            is_open,
            lookups,
            rules,
        }
    }

    fn rule(
        &mut self,
        proc: ProcId,
        planned: &'p Rules,
        index: usize,
        args: &[VarId],
        mut steps: Steps,
        is_in_rest: bool,
    ) -> Rule {
        let source = &planned.source[index];
        self.own_calls = 0;
        let mut names: BTreeMap<VarId, VarId> = source.parameters.iter().copied().zip(args.iter().copied()).collect();
        let mut rename = |id: VarId| *names.entry(id).or_insert_with(|| steps.store.add(Status::Unset));
        let ops = source.ops.iter().map(|op| op.renamed(&mut rename)).collect();
        let renamed = Renamed { proc, index, ops, names, stretches: &planned.rules[index].stretches };
        let start = At { rule: &renamed, op: 0, is_in_region: has_region(source), is_in_rest };

        let end = self.tests(&mut steps, start);
        let (head, binds) = (steps.take(), steps.binds);
        let (opening, body) = if source.shallow_cut() == Some(end.op) {
            (Opening::Cut, self.segment(steps, end.next()))
        } else if !start.is_in_region {
            (Opening::Plain, self.ending(steps, end))
        } else {
            self.committed = None;
            let condition = self.ending(steps, end);
            (self.after_condition(start), condition)
        };
        let (guard, rivals, if_unbound, enums) = Default::default();
        Rule {
            guard,
            is_guard_shared: false,
            may_fork_in_vain: false,
            rivals,
            if_unbound,
            enums,
            head,
            binds,
            opening,
            body,
        }
    }

    fn after_condition(&mut self, start: At<'_>) -> Opening {
        let Some(op) = start.rule.ops.iter().position(|op| matches!(op, Op::Commit)) else { return Opening::Gather };
        let commit = At { op, is_in_region: false, ..start };
        let store = self.committed.take();
        Opening::Commit(store.map(|store| Box::new(self.continuation(Steps::new(store), commit, commit.next()))))
    }
}
