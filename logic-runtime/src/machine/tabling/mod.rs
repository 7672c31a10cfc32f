//! Tabling, with each group of mutually dependent tables completed before any of them answers.
//!
//! A new call runs its clauses on a fresh copy of its arguments, in a region. A call of an
//! incomplete table is frozen as a *consumer*: its continuation stays on the heap, and its
//! bindings are saved. The oldest table of the group resumes consumers until none has an unseen
//! answer. All of this is jumps on the one machine, so nothing nests on the native stack.
//!
//! Before that, `call` tries what is quicker: the `reuse` of another table, and `joins`.

mod answers;
mod apart;
mod call;
mod completed;
mod consumers;
mod filling;
pub(super) mod joins;
mod merging;
mod reads;
mod reuse;
mod shared_cut;
mod table;

pub(super) use self::completed::TableSet;
pub(super) use self::filling::Filling;
pub use self::table::{Policy, Table};
use super::Machine;
use crate::heap::collect::Tracer;
use crate::rows::cache::CallPattern;
use crate::site::Site;

#[derive(Default)]
pub(super) struct Tables {
    /// These two are the running branch's, and the rest are the query's.
    complete: TableSet,
    filling: Filling,
    /// Those of the completed calls. They say which more general calls are worth looking up.
    patterns: Vec<CallPattern>,
    programs: joins::Programs,
    apart: apart::Apart,
}

impl Tables {
    /// Most queries fill no table, and leave nothing to drop.
    pub(super) fn reset(&mut self) {
        self.complete = TableSet::default();
        self.patterns.clear();
        self.programs.clear();
        self.apart = apart::Apart::Unused;
        if self.filling.fills.capacity() > 0 {
            self.filling = Filling::default();
        }
    }

    pub(super) fn innermost(&self) -> Option<&'static Site> {
        self.filling.fills.last()?.table.site()
    }

    /// How many are incomplete.
    pub(super) fn incomplete(&self) -> usize {
        self.filling.fills.len()
    }

    /// Notes a call of a `facts` relation, on which the tables that are filling then depend.
    #[inline]
    pub(super) fn note_read(&mut self, relation: &'static Site) {
        if !self.filling.fills.is_empty() {
            self.filling.reads.note(relation.number());
        }
    }

    /// What a fork inherits.
    #[inline]
    pub(super) fn completed(&self) -> &TableSet {
        &self.complete
    }

    #[inline]
    pub(super) fn replace_completed(&mut self, tables: TableSet) -> TableSet {
        std::mem::replace(&mut self.complete, tables)
    }

    pub(super) fn replace_filling(&mut self, filling: Filling) -> Filling {
        std::mem::replace(&mut self.filling, filling)
    }

    pub(super) fn trace(&mut self, tracer: &mut impl Tracer) {
        self.filling.trace(tracer);
    }
}

impl Machine {
    /// Forgets all but the oldest `count` incomplete tables, none of which the others depend on.
    pub(super) fn abandon_tables(&mut self, count: usize) {
        self.flush_answers();
        let filling = &mut self.tables.filling;
        filling.leaders.retain(|&leader| leader < count);
        filling.due.retain(|&table| table < count);
        for fill in filling.fills.drain(count..).rev() {
            filling.by_call.remove(&fill.call);
            filling.cuts.truncate(fill.older_cuts);
        }
    }
}
