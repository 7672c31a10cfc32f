//! All that one query has derived for one component. It grows with each call.
//!
//! Evaluation is semi-naive: each batch of new rows is joined once with the rows that have had their turn.

use std::collections::VecDeque;

use super::component::{Component, Member, ROOT};
use super::demand::Demand;
use super::improving::Candidates;
use super::join::{BURST, Join};
use super::plan::Plan;
use super::relation::{Derived, Relation};
use super::rule::{Atom, Goal, Rule};
use super::values::Values;
use crate::budget::Lease;
use crate::error::Error;
use crate::heap::Word;
use crate::machine::Machine;

/// The rows and tests that count as one step. A goal takes about as long.
const WORK_PER_STEP: u32 = 8;

/// The clauses must answer after all.
pub(super) struct Unfit;

pub(super) struct Program {
    pub(super) component: &'static Component,
    /// The members, and then the demands.
    pub(super) relations: Vec<Relation>,
    pub(super) demands: Vec<Demand>,
    pub(super) values: Values,
    pub(super) candidates: Candidates,
    rules: Vec<Guarded>,
    /// The relations with rows that have not had their turn.
    due: VecDeque<usize>,
    lease: Lease,
}

/// Some goals of a rule, under a demand.
struct Guarded {
    source: &'static Rule,
    constants: Vec<Word>,
    head: Atom,
    guard: Atom,
    /// In written order.
    goals: Vec<&'static Goal>,
    /// For new rows of each goal, and then of the guard. Each is made when it is first needed.
    plans: Vec<Option<Plan>>,
}

impl Guarded {
    /// Each with its place in `plans`.
    fn atoms(&self) -> impl Iterator<Item = (usize, &Atom)> {
        let calls = self.goals.iter().map(|goal| goal.as_call()).chain([Some(&self.guard)]);
        calls.enumerate().filter_map(|(place, atom)| Some((place, atom?)))
    }

    fn plan(&self, place: usize, relations: &[Relation]) -> Plan {
        let mut others = self.goals.clone();
        let first = (place < others.len()).then(|| others.remove(place)).and_then(Goal::as_call);
        // A demand for everything tests nothing.
        let guard = first.map(|_| &self.guard).filter(|guard| !guard.args.is_empty());
        Plan::new(relations, first.unwrap_or(&self.guard), guard, others, self.source.constant_slots())
    }
}

impl Program {
    pub(super) fn new(component: &'static Component, m: &Machine) -> Self {
        let mut relations: Vec<Relation> = Vec::with_capacity(component.members.len());
        for (at, member) in component.members.iter().enumerate() {
            relations.push(match *member {
                Member::Facts(site) => Relation::Stored(m.stored(site).to_vec()),
                Member::Stated(rows) => Relation::Stored(vec![rows.clone()]),
                Member::View(source, ref pattern) => relations[source].through(pattern),
                Member::Derived(joins, _) => {
                    Relation::derived(joins.arity, component.policy.column().filter(|_| at == ROOT))
                }
            });
        }
        let (demands, candidates, rules, due) = Default::default();
        Self { component, relations, demands, values: Values::new(), candidates, rules, due, lease: m.lease() }
    }

    pub(super) fn derived(&self, relation: usize) -> &Derived {
        self.relations[relation].as_derived().expect("the root, demands and heads are derived")
    }

    pub(super) fn derived_mut(&mut self, relation: usize) -> &mut Derived {
        self.relations[relation].derived_mut()
    }

    /// All columns but that of an optimum, which is never asked for by its value.
    pub(super) fn key_columns(&self, relation: usize) -> u64 {
        !self.component.policy.column().filter(|_| relation == ROOT).map_or(0, |column| 1 << column)
    }

    /// The guard must not have had a turn yet, so that the rule misses nothing.
    pub(super) fn add_rule(&mut self, source: &'static Rule, head: Atom, guard: Atom, goals: Vec<&'static Goal>) {
        let constants =
            if source.constants.len() == 0 { Vec::new() } else { self.values.pool.adopt(&source.constants, 0) };
        let plans = (0..=goals.len()).map(|_| None).collect();
        let rule = Guarded { source, constants, head, guard, goals, plans };
        for (place, atom) in rule.atoms() {
            if let Relation::Derived(derived) = &mut self.relations[atom.relation] {
                derived.readers.push((self.rules.len(), place));
            }
        }
        self.rules.push(rule);
    }

    pub(super) fn make_due(&mut self, relation: usize) {
        let derived = self.derived_mut(relation);
        if derived.taken < derived.rows.len() && !std::mem::replace(&mut derived.is_due, true) {
            self.due.push_back(relation);
        }
    }

    /// Derives all that has been asked for, or only until the root has the row `wanted`. False if the clauses would be quicker.
    pub(super) fn saturate(
        &mut self,
        m: &mut Machine,
        join: &mut Join,
        wanted: Option<&[Word]>,
    ) -> Result<bool, Error> {
        while wanted.is_none_or(|row| !self.derived(ROOT).has(row))
            && (!self.due.is_empty() || self.admit_candidates(m))
        {
            let Some(relation) = self.due.pop_front() else { continue };
            let derived = self.derived_mut(relation);
            let first_new_row = std::mem::replace(&mut derived.taken, derived.rows.len());
            derived.is_due = false;
            for reader in 0..derived.readers.len() {
                let (rule, place) = self.derived(relation).readers[reader];
                self.fire(m, join, rule, place, first_new_row)?;
            }
            if !self.review_order() {
                return Ok(false);
            }
        }
        self.pay(m, join).map(|()| true)
    }

    /// Joins the new rows of one atom of a rule with the others.
    fn fire(
        &mut self,
        m: &mut Machine,
        join: &mut Join,
        rule: usize,
        place: usize,
        first_new_row: u32,
    ) -> Result<(), Error> {
        let (guarded, relations) = (&mut self.rules[rule], &self.relations);
        if guarded.atoms().any(|(_, atom)| relations[atom.relation].as_derived().is_some_and(|it| it.taken == 0)) {
            return Ok(());
        }
        let plan = guarded.plans[place].take().filter(|plan| !plan.has_expired(relations));
        let plan = plan.unwrap_or_else(|| guarded.plan(place, relations));
        join.begin(&plan.steps, &guarded.constants, first_new_row);
        let mut goes_on = true;
        while goes_on {
            let head = &self.rules[rule].head;
            goes_on = join.run(&plan.steps, &head.args, &self.relations, &mut self.values, m)?;
            self.store_heads(m, join, head.relation);
            if join.work >= BURST {
                self.pay(m, join)?;
            }
        }
        self.rules[rule].plans[place] = Some(plan);
        Ok(())
    }

    fn store_heads(&mut self, m: &mut Machine, join: &mut Join, relation: usize) {
        let Some(width) = join.heads.len().checked_div(join.head_count) else { return };
        let heads = (0..join.head_count).map(|at| &join.heads[at * width..][..width]);
        let demand = relation.checked_sub(self.component.members.len()).map(|demand| self.demands[demand]);
        let Derived { rows, optima, .. } = self.relations[relation].derived_mut();
        match (demand, optima) {
            (Some(demand), _) => heads.for_each(|head| self.add_demanded(demand, head)),
            (None, Some(_)) => heads.for_each(|head| self.offer(m, head, true)),
            (None, None) if width == 0 => drop(rows.insert(&[], |_| true)),
            (None, None) => self.derived_mut(relation).insert_all(&join.heads),
        }
        join.heads.clear();
        join.head_count = 0;
        self.make_due(relation);
    }

    /// Counts the work and the rows against the limits. The steps are no part of a branch's cost.
    fn pay(&mut self, m: &mut Machine, join: &mut Join) -> Result<(), Error> {
        let rows: usize = self.relations.iter().filter_map(Relation::as_derived).map(Derived::bytes).sum();
        self.lease.set(rows + self.values.bytes() + self.candidates.bytes());
        m.spend_apart((join.work / WORK_PER_STEP).into())?;
        join.work %= WORK_PER_STEP;
        m.heap.fault.take().map_or_else(|| m.budget().check(0), Err)
    }
}
