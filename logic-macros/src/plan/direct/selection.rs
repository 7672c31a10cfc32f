//! The choice of a rule.

use std::collections::{BTreeMap, BTreeSet};

use super::exclusion::{Exclusion, arguments, exclusion, name_test, shaped_argument};
use super::planner::{At, Planner, Renamed};
use super::steps::Steps;
use super::store::{Status, Store};
use crate::plan::flat::{self, Op};
use crate::plan::pattern::{Pattern, ProcId};
use crate::plan::rules::Rules;
use crate::plan::select::Test;
use crate::plan::version::{Address, Opening, Rule, Selection};
use crate::syntax::VarId;

/// How many later parts of a relation are searched for a rule's rivals.
const MAX_PARTS: usize = 16;

/// Whether a rule has a condition with calls in it.
pub(super) fn has_region(rule: &flat::Rule) -> bool {
    rule.barrier && rule.shallow_cut().is_none()
}

/// Whether the guards of a rule and of a later one may both pass, for all that the shapes of the arguments say.
fn may_fork(planned: &Rules, index: usize) -> bool {
    let shapes: Vec<&Test> = planned.rules[index].guard.iter().filter(|test| shaped_argument(test).is_some()).collect();
    let mut later = planned.rules.iter().zip(&planned.source).skip(index + 1);
    later.any(|(rule, source)| exclusion(&shapes, &rule.guard, source) <= Exclusion::Likely)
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
        let (bound, mut rules) = (&planned.followed & &ground, Vec::<Rule>::new());
        for index in 0..planned.source.len() {
            let mut steps = Steps::new(store.clone());
            steps
                .bound
                .extend(bound.iter().map(|&at| (store.resolve(args[at]), planned.keyed.contains(&at).then_some(at))));
            let mut rule = self.rule(proc, planned, index, args, steps, is_in_rest);
            let is_useful = |test: &&Test| arguments(test).is_disjoint(&free);
            rule.guard = planned.rules[index].guard.iter().filter(is_useful).cloned().collect();
            rule.is_guard_shared = rules.iter().filter(|earlier| earlier.rivals.contains(&index)).count() > 2
                && !rule.guard.is_empty()
                && rule.guard != [Test::NextPartMayMatch];
            // After a cut, rivals matter only to what the head has bound.
            if matches!(rule.opening, Opening::Plain) || matches!(rule.opening, Opening::Cut) && rule.binds {
                self.find_rivals(address, planned, index, &ground, &mut rule);
            }
            // Among forks a search runs only in regions, which do not fork.
            rule.may_fork_in_vain =
                !self.summary.searches && matches!(rule.opening, Opening::Plain) && may_fork(planned, index);
            if rule.binds {
                rule.guard.extend(rule.guard.iter().filter_map(name_test).collect::<Vec<_>>());
            }
            rules.push(rule);
        }
        Selection {
            proc,
            handover: self.handover(store, args),
            followed: &planned.followed - &free,
            bound,
            keyed: &planned.keyed - &free,
            is_open: planned.followed.iter().any(|at| !free.contains(at) && !ground.contains(at)),
            tested: rules
                .iter()
                .flat_map(|rule| &rule.guard)
                .flat_map(arguments)
                .chain(&planned.followed - &free)
                .collect(),
            rules,
        }
    }

    /// Finds the later rules that may apply as well, and the enums on which it rests that no others do.
    fn find_rivals(
        &mut self,
        address: Address,
        planned: &Rules,
        index: usize,
        ground: &BTreeSet<usize>,
        rule: &mut Rule,
    ) {
        let read: Vec<&Test> = rule.guard.iter().filter(|test| arguments(test).is_subset(ground)).collect();
        let shapes: Vec<(usize, &Test)> =
            rule.guard.iter().filter_map(|test| Some((shaped_argument(test)?, test))).collect();
        for later in index + 1..planned.rules.len() {
            let exclusions = |own: &[&Test]| {
                if planned.rules[later].guard == [Test::NextPartMayMatch] {
                    self.exclusions_in_later_parts(address, own)
                } else {
                    vec![exclusion(own, &planned.rules[later].guard, &planned.source[later])]
                }
            };
            let are_sure = |found: &[Exclusion]| found.iter().all(|&it| it > Exclusion::Likely);
            let by_reading = exclusions(&read);
            let searches = by_reading.contains(&Exclusion::None) && matches!(rule.opening, Opening::Plain);
            // A head that binds must know of its rivals before it has read anything. Its guard has seen the shapes.
            let by_shape = || shapes.iter().map(|&(arg, test)| (arg, exclusions(&[test]))).find(|(_, it)| are_sure(it));
            let found = if are_sure(&by_reading) && !rule.binds {
                by_reading
            } else if let Some((arg, found)) = by_shape() {
                rule.if_unbound.extend((!ground.contains(&arg)).then_some(arg));
                found
            } else {
                rule.rivals.push(later);
                Vec::new()
            };
            rule.enums.extend(found.into_iter().filter_map(Exclusion::slot));
            self.summary.searches |= searches;
        }
    }

    fn exclusions_in_later_parts(&self, mut address: Address, own: &[&Test]) -> Vec<Exclusion> {
        let (program, mut found) = (self.table.program, Vec::new());
        for _ in 0..MAX_PARTS {
            address = address.next_part();
            if program.form(address).is_none() {
                return found;
            }
            let Some((_, later)) = program.rules(address).filter(|_| !found.contains(&Exclusion::None)) else { break };
            let clauses =
                later.rules.iter().zip(&later.source).filter(|(rule, _)| rule.guard != [Test::NextPartMayMatch]);
            found.extend(clauses.map(|(rule, source)| exclusion(own, &rule.guard, source)));
        }
        vec![Exclusion::None]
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
