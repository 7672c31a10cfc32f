//! Deriving only what is asked for, by magic sets.
//!
//! A *demand* is a relation of the values that calls have given to some columns of a member. Each rule of
//! the member is run under it, and passes on what it knows to the demands of its callees.

use super::program::{Program, Unfit};
use super::relation::Relation;
use super::rule::{Atom, Goal, Rule, ready_test, select, set_of};
use crate::heap::Word;

/// Each set of columns may have one, so there could be exponentially many.
const MAX_DEMANDS: usize = 256;

/// A call stays in its written place unless it has more answers than this, and so many times those of another.
const FEW_ANSWERS: f64 = 32.0;
const WORTH_MOVING: f64 = 4.0;
/// What a call of a derived relation is taken to give, if it binds something.
const GUESSED_ANSWERS: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub(super) member: usize,
    pub(super) columns: u64,
    pub(super) relation: usize,
}

impl Program {
    /// Asks for the rows of a member that have `cells` in `columns`.
    pub(super) fn ask(&mut self, member: usize, columns: u64, cells: &[Word]) -> Result<(), Unfit> {
        let mut unplanned = self.demands.len();
        let demand = self.demand(member, columns)?;
        self.add_demanded(demand, cells);
        while let Some(&demand) = self.demands.get(unplanned) {
            self.component.members[demand.member].rules().iter().try_for_each(|rule| self.run_under(demand, rule))?;
            unplanned += 1;
        }
        Ok(())
    }

    /// Adds a row to a demand, unless one on fewer columns covers it.
    pub(super) fn add_demanded(&mut self, demand: Demand, cells: &[Word]) {
        let is_wider = |other: &&Demand| other.member == demand.member && other.columns & !demand.columns == 0;
        let covers = |other: &Demand| {
            let columns = (0..u64::BITS).filter(|column| demand.columns >> column & 1 == 1);
            let shared = columns.zip(cells).filter(|(column, _)| other.columns >> column & 1 == 1);
            self.derived(other.relation).has(&shared.map(|(_, &cell)| cell).collect::<Vec<Word>>())
        };
        if !self.demands.iter().filter(is_wider).filter(|other| other.columns != demand.columns).any(covers) {
            self.derived_mut(demand.relation).rows.insert(cells, |_| true);
            self.make_due(demand.relation);
        }
    }

    fn find_demand(&self, member: usize, columns: u64) -> Option<Demand> {
        self.demands.iter().copied().find(|demand| (demand.member, demand.columns) == (member, columns))
    }

    fn demand(&mut self, member: usize, columns: u64) -> Result<Demand, Unfit> {
        if let Some(demand) = self.find_demand(member, columns) {
            return Ok(demand);
        }
        let demand = Demand { member, columns, relation: self.relations.len() };
        self.relations.push(Relation::derived(columns.count_ones() as usize, None));
        self.demands.push(demand);
        if self.demands.len() <= MAX_DEMANDS { Ok(demand) } else { Err(Unfit) }
    }

    /// Adds a rule for the calls in a demand, and one for each demand that it makes.
    fn run_under(&mut self, demand: Demand, rule: &'static Rule) -> Result<(), Unfit> {
        let guard = Atom { relation: demand.relation, args: select(&rule.head, demand.columns).collect() };
        let (mut pending, mut known) = (Vec::from_iter(&rule.goals), rule.constant_slots() | guard.slots());
        while !pending.is_empty() {
            // With only tests left that cannot run, the clause would wait or leave a constraint.
            let next = ready_test(&pending, known).or_else(|| self.next_call(&pending, known)).ok_or(Unfit)?;
            if let Some(call) = pending[next].as_call().filter(|call| self.needs_demand(demand, rule, call)) {
                let columns = call.bound(known) & self.key_columns(call.relation);
                let relation = self.demand(call.relation, columns)?.relation;
                let is_done = |goal: &&Goal| !pending.iter().any(|other| std::ptr::eq(*other, *goal));
                let head = Atom { relation, args: select(&call.args, columns).collect() };
                self.add_rule(rule, head, guard.clone(), rule.goals.iter().filter(is_done).collect());
            }
            known |= pending.remove(next).outputs();
        }
        // An answer would hold a variable.
        if set_of(rule.head.iter().copied()) & !known != 0 {
            return Err(Unfit);
        }
        let head = Atom { relation: demand.member, args: rule.head.clone() };
        self.add_rule(rule, head, guard, rule.goals.iter().collect());
        Ok(())
    }

    /// False for a call of stored rows, or of rows that are asked for anyway.
    fn needs_demand(&self, demand: Demand, rule: &Rule, call: &Atom) -> bool {
        let repeats_head =
            call.relation == demand.member && select(&call.args, demand.columns).eq(select(&rule.head, demand.columns));
        let is_whole = self.find_demand(call.relation, 0).is_some_and(|all| self.derived(all.relation).rows.len() > 0);
        self.relations[call.relation].as_derived().is_some() && !repeats_head && !is_whole
    }

    /// The place of the call that is to pass on its values next.
    fn next_call(&self, pending: &[&Goal], known: u64) -> Option<usize> {
        let calls = pending.iter().enumerate().filter_map(|(at, goal)| Some((at, goal.as_call()?)));
        let mut costs = calls.map(|(at, call)| (at, self.expected_answers(call, known)));
        let (written, cost) = costs.next()?;
        let best = (cost > FEW_ANSWERS).then(|| costs.min_by(|a, b| a.1.total_cmp(&b.1))).flatten();
        Some(best.filter(|&(_, least)| cost > WORTH_MOVING * least).map_or(written, |(at, _)| at))
    }

    fn expected_answers(&self, call: &Atom, known: u64) -> f64 {
        let (relation, keys) = (&self.relations[call.relation], self.key_columns(call.relation));
        match relation.as_derived() {
            None => relation.fanout(call.bound(known)),
            // All of a set of single values is no more than a search backwards from one of them may find.
            Some(derived)
                if call.bound(known) & keys != 0 || (set_of(0..derived.rows.width()) & keys).count_ones() <= 1 =>
            {
                GUESSED_ANSWERS
            }
            Some(_) => f64::INFINITY,
        }
    }
}
