//! Tabling, with each group of mutually dependent tables completed before any of them answers.
//!
//! A new call runs its clauses on a fresh copy of its arguments, in a region. A call of an
//! incomplete table is frozen as a *consumer*: its continuation stays on the heap, and its
//! bindings are saved. The oldest table of the group resumes consumers until none has an unseen
//! answer. All of this is jumps on the one machine, so nothing nests on the native stack.

mod answers;
mod completed;
mod consumers;
mod filling;
mod shared_cut;

use std::rc::Rc;

use self::answers::ANSWERED;
pub(super) use self::completed::TableSet;
use self::filling::Fill;
pub(super) use self::filling::Filling;
use super::Machine;
use super::code::{Code, Next, Role};
use super::env::Env;
use crate::heap::Word;
use crate::heap::collect::Tracer;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::rows::Rows;
use crate::site::Site;

/// The tables of the running branch.
#[derive(Default)]
pub(super) struct Tables {
    complete: TableSet,
    filling: Filling,
}

/// Takes the packed call of a tabled relation's clauses.
static CALL: Code = Code::builtin(Role::Jump, 1, |m, _| m.call_packed_table(m.args[0]));

impl Tables {
    /// Most queries fill no table, and leave nothing to drop.
    pub(super) fn reset(&mut self) {
        self.complete = TableSet::default();
        if self.filling.fills.capacity() > 0 {
            self.filling = Filling::default();
        }
    }

    pub(super) fn innermost(&self) -> Option<&'static Site> {
        self.filling.fills.last()?.site
    }

    /// How many are incomplete.
    pub(super) fn incomplete(&self) -> usize {
        self.filling.fills.len()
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
    /// Calls a tabled relation, given the code of its clauses.
    pub fn call_table(&mut self, clauses: Next) -> Next {
        self.args[0] = self.pack(clauses);
        self.call_packed_table(self.args[0])
    }

    fn call_packed_table(&mut self, goal: Word) -> Next {
        // A table keeps continuations and positions among the choice points, which direct code has yet to leave.
        if self.direct.is_called_out() {
            self.alert();
            return self.jump(&CALL, [goal]);
        }
        if let Some(next) = self.evaluate_fully(goal, &CALL) {
            return next;
        }
        let (mut numbering, env) = (Numbering::default(), self.env());
        let assumed = self.set_of(env.assumed);
        self.flat.clear();
        self.flat.tokens.push(assumed);
        if !self.heap.export(goal, &mut numbering, &mut self.flat) || self.fault.is_some() {
            return self.fail();
        }
        let wanted = self.heap.record(&numbering.variables);
        if let Some(table) = self.tables.complete.get(&self.flat).cloned() {
            return self.scan_table(&table, wanted);
        }
        if let Some(&table) = self.tables.filling.by_call.get(&self.flat) {
            return self.freeze(table, wanted);
        }
        // Tables must become due in the order of their age.
        self.flush_answers();
        let (call, width) = (Rc::new(self.flat.clone()), numbering.variables.len());
        let table = self.open_table(call.clone(), goal, width);
        self.begin_filling(table, wanted);
        // The table must not depend on the caller's bindings, which are undone before it completes.
        let mut renaming = Renaming::default();
        let is_independent = self.fields(goal).iter().all(|&argument| self.needs_no_binding(argument));
        let goal = if is_independent { goal } else { self.import(&call, &mut renaming) };
        let assumed = self.inherit_chain(env.assumed);
        let variables: Vec<Word> = (0..width).map(|number| renaming[&Flat::variable(number, false)]).collect();
        let variables = self.record(&variables);
        self.set_env(Env { assumed, calls: env.calls, ..Env::EMPTY });
        self.push_frame([ANSWERED.frame(), Word::NIL, Word::index(table), variables]);
        self.unpack(goal)
    }

    fn open_table(&mut self, call: Rc<Flat>, goal: Word, width: usize) -> usize {
        let (site, mut lease) = (self.code(self.key(goal)).site, self.lease());
        let (filling, overhead) = (&mut self.tables.filling, 2 * size_of::<Fill>() + call.bytes());
        let table = filling.fills.len();
        lease.set(overhead);
        filling.by_call.insert(call.clone(), table);
        filling.leaders.push(table);
        filling.fills.push(Fill {
            call,
            site,
            rows: Rows::new(width),
            proofs: Vec::new(),
            consumers: Vec::new(),
            older_cuts: filling.cuts.len(),
            served: 0,
            is_due: false,
            overhead,
            lease,
        });
        self.check_memory();
        table
    }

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
