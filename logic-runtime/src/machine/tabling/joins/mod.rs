//! Filling a table by joins over rows, with no goal for each derivation, and in no particular order of goals.
//!
//! The macro describes each relation that could be one (`source`). A `component` is a table with all that it
//! calls, if joins are right for it. A query keeps a `program` for each, to which every call adds a `demand`.
//! New rows are joined with old ones as a `plan` says.
//!
//! A table's answers are a sorted set, so they do not show how it was filled. On anything unusual, an error
//! included, the joins give up and the clauses run.

mod arithmetic;
mod component;
mod demand;
mod grid;
mod improving;
mod join;
mod plan;
mod program;
mod relation;
mod rule;
mod source;
mod values;

use std::rc::Rc;

use self::component::{Component, ROOT};
use self::join::Join;
use self::program::Program;
use self::relation::Derived;
use self::rule::{select, set_of};
pub use self::source::{Callee, JoinCall, JoinGoal, JoinRule, Joins};
use super::call::{Found, TabledCall};
use crate::error::Error;
use crate::heap::Word;
use crate::heap::flat::Flat;
use crate::machine::scan::Completed;
use crate::machine::{Branching, Machine};
use crate::rows::Rows;
use crate::rows::segment::Segment;
use crate::site::Site;

#[derive(Default)]
pub(super) struct Programs {
    running: Vec<Program>,
    /// The joins have given up on these.
    unfit: Vec<&'static Component>,
    /// Kept for its buffers.
    join: Option<Box<Join>>,
}

impl Programs {
    pub(super) fn clear(&mut self) {
        self.running.clear();
        self.unfit.clear();
        // What is left over would make the steps of a query depend on the one before.
        self.join.iter_mut().for_each(|join| join.work = 0);
    }

    fn take(&mut self, component: &Component) -> Option<Program> {
        let at = self.running.iter().position(|program| std::ptr::eq(program.component, component))?;
        Some(self.running.swap_remove(at))
    }
}

impl Machine {
    /// The component of a call, if all its rows are ground.
    fn component_of(&self, call: &TabledCall) -> Option<&'static Component> {
        let component = call.table.joins.filter(|_| call.bound.is_some() && !call.is_under_assumptions)?.component()?;
        let is_ground = |site| self.has_store() && self.stored(site).iter().all(|segment| !segment.rows.is_open());
        component.facts().all(is_ground).then_some(component)
    }

    fn stored(&self, relation: &'static Site) -> &[Segment] {
        self.store().map_or(&[], |facts| facts.segments(facts.place(relation)))
    }

    /// Whether a call has only so many subcalls and answers, however it is filled.
    pub(super) fn is_sure_to_end(&self, call: &TabledCall) -> bool {
        self.component_of(call).is_some_and(|component| component.is_finite)
    }

    /// `None` if the clauses must fill the table.
    pub(super) fn fill_by_joins(&mut self, call: &TabledCall, key: &Flat) -> Result<Option<Found>, Error> {
        // Proofs and traces are made of goals, and other branches must not wait for what may not end.
        let needs_goals =
            self.session.explains || self.session.listener.is_some() || self.branching != Branching::InPlace;
        let is_fit = |it: &&Component| !self.tables.programs.unfit.iter().any(|unfit| std::ptr::eq(*unfit, *it));
        let component = (!needs_goals && !self.avoids_table_shortcuts()).then(|| self.component_of(call)).flatten();
        let Some((component, bound)) = component.filter(is_fit).zip(call.bound) else { return Ok(None) };

        let program = self.tables.programs.take(component);
        let mut program = program.unwrap_or_else(|| Program::new(component, self));
        let arguments = self.fields(call.goal).to_vec();
        let cells: Vec<Word> = arguments
            .iter()
            .map(|&it| if self.follow(it).is_var() { it } else { program.values.pool.intern_term(&mut self.heap, it) })
            .collect();
        if !self.derive(&mut program, bound, &cells)? {
            self.tables.programs.unfit.push(component);
            return Ok(None);
        }
        Ok(Some(self.read_off(program, call, key, &cells)))
    }

    /// Derives the rows of the root that agree with `cells` in the `bound` columns. False if the joins give up.
    fn derive(&mut self, program: &mut Program, bound: u64, cells: &[Word]) -> Result<bool, Error> {
        if program.ask(ROOT, bound, &select(cells, bound).collect::<Vec<Word>>()).is_err() {
            return Ok(false);
        }
        let mut join = self.tables.programs.join.take().unwrap_or_else(|| Box::new(Join::new()));
        match program.saturate(self, &mut join, Some(cells).filter(|_| bound == set_of(0..cells.len()))) {
            Ok(true) => self.tables.programs.join = Some(join),
            Err(error) if error.is_limit() => return Err(error),
            // The clauses meet it too, in its proper place, unless their order spares them.
            Err(_) => return Ok(false),
            Ok(false) => return Ok(false),
        }
        Ok(true)
    }

    /// The answers to a call that has been derived.
    fn read_off(&mut self, program: Program, call: &TabledCall, key: &Flat, cells: &[Word]) -> Found {
        let (component, bound, is_shared) = (program.component, call.bound.unwrap_or(0), self.may_share(call));
        let reads = component.facts().map(Site::number);
        if bound == set_of(0..cells.len()) && !is_shared {
            let holds = program.derived(ROOT).has(cells);
            self.tables.filling.note_reads(reads);
            self.tables.programs.running.push(program);
            return Found::Holds(holds);
        }
        // All later calls are answered from a whole table, so its program is done.
        let mut rows = if bound == 0 {
            program.into_root()
        } else {
            let rows = program.matching(bound, cells);
            self.tables.programs.running.push(program);
            rows
        };
        rows.sort();
        let mut lease = self.lease();
        lease.set(rows.bytes() + key.bytes());
        let table =
            Completed { rows: Segment::new(rows), proofs: Vec::new(), reads: reads.collect(), _lease: Some(lease) };
        Found::Own(self.keep_table(Rc::new(key.clone()), call.pattern(self), is_shared, table))
    }
}

impl Program {
    fn into_root(mut self) -> Rows {
        let Derived { rows, optima, .. } = self.derived_mut(ROOT);
        let mut rows = std::mem::replace(rows, Rows::new(0));
        optima.take().into_iter().for_each(|optima| optima.finish(&mut rows));
        rows.take_pool_of(self.values.pool);
        rows
    }

    /// The other columns of the root's rows that agree with `cells` in the `bound` ones.
    fn matching(&self, bound: u64, cells: &[Word]) -> Rows {
        let (root, mut free) = (self.derived(ROOT), Vec::new());
        let mut matching = Rows::new(cells.len() - bound.count_ones() as usize);
        let rows = std::iter::successors(root.rows.first(bound, cells), |&row| root.rows.after(bound, row));
        for row in rows.filter(|&row| !root.is_superseded(row)) {
            free.clear();
            free.extend(select(root.rows.row(row), !bound).map(|cell| matching.adopt_cell(&self.values.pool, cell)));
            matching.push(&free);
        }
        matching
    }
}
