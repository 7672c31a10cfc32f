//! Tabling, with each group of mutually dependent tables completed before any of them answers.
//!
//! A new call runs its clauses on a fresh copy of its arguments, in a region. A call of an
//! incomplete table is frozen as a *consumer*: its continuation stays on the heap, and its
//! bindings are saved. The oldest table of the group resumes consumers until none has an unseen
//! answer. All of this is jumps on the one machine, so nothing nests on the native stack.

use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashMap;

use super::Machine;
use super::code::{Code, Next, Role};
use super::control::Call;
use super::env::Env;
use super::observe::Derivation;
use super::scan::{Kind, Source};
use super::shared_cut::SharedCut;
use super::table_set::TableSet;
use crate::budget::Lease;
use crate::error::{Error, ErrorKind};
use crate::heap::collect::Tracer;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::heap::{Change, Word};
use crate::rows::Rows;
use crate::rows::segment::Segment;
use crate::site::Site;

const BATCHED_FROM: u32 = 1024;
const BATCH_CELLS: usize = 128;

#[derive(Default)]
pub(super) struct Tables {
    pub(super) complete: TableSet,
    pub(super) filling: Filling,
}

/// The incomplete tables of the running branch.
#[derive(Clone, Default)]
pub(super) struct Filling {
    /// Oldest first.
    fills: Vec<Fill>,
    by_call: HashMap<Rc<Flat>, usize>,
    /// The oldest table of each group. A group reaches up to the next leader.
    leaders: Vec<usize>,
    /// Tables with a consumer that has answers to see.
    due: Vec<usize>,
    /// The cuts and `once`s that consumers are inside.
    pub(super) cuts: Vec<SharedCut>,
    /// A large table, and answers that it is still to be given. Together they wait less on memory.
    batch: (usize, Vec<Word>),
}

#[derive(Clone)]
struct Fill {
    call: Rc<Flat>,
    site: Option<&'static Site>,
    /// A row holds the values of the call's variables.
    rows: Rows,
    proofs: Vec<Rc<Derivation>>,
    consumers: Vec<Consumer>,
    /// How many shared cuts there were before this table.
    older_cuts: usize,
    /// Consumers before this one have seen every row.
    served: usize,
    /// It is in `due`.
    is_due: bool,
    /// The bytes of all but the rows.
    overhead: usize,
    lease: Lease,
}

#[derive(Clone)]
struct Consumer {
    call: Call,
    bindings: Vec<Change>,
    /// The cuts that it is inside, outermost first, as indices into `Filling::cuts`.
    cuts: Vec<usize>,
    seen: u32,
}

/// Takes the packed call of a tabled relation's clauses.
static CALL: Code = Code::builtin(Role::Jump, 1, |m, _| m.call_packed_table(m.args[0]));

/// The barrier of a table being filled, with the table and a record of the caller's variables.
static FILL: Code = Code::barrier(2, |m, _| m.fail(), &SCHEDULE);
static SCHEDULE: Code = Code::builtin(Role::Jump, 2, |m, _| m.schedule(m.args[0].as_index(), m.args[1]));

/// Takes the table, the consumer, and a record of its variables. Each answer is a step.
static CONSUME: Code = Code::builtin(Role::Element, 3, |m, _| m.consume());

static ANSWERED: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, table, variables] = m.pop_frame();
    m.add_answer(table, variables)
});
static ADD_ANSWER: Code = Code::builtin(Role::Jump, 2, |m, _| m.add_answer(m.args[0], m.args[1]));

/// A table's region prunes nothing, and its arguments are evaluated before it begins.
pub(super) fn is_fill(barrier: Next) -> bool {
    barrier.is(&FILL)
}

pub(super) fn unstratified(through: &str) -> Error {
    Error::new(ErrorKind::Unstratified, format!("a tabled relation depends on its own answers through {through}"))
}

impl Tables {
    pub(super) fn innermost(&self) -> Option<&'static Site> {
        self.filling.fills.last()?.site
    }
}

impl Filling {
    pub(super) fn trace(&mut self, tracer: &mut impl Tracer) {
        for consumer in self.fills.iter_mut().flat_map(|fill| &mut fill.consumers) {
            consumer.call.trace(tracer);
            consumer.bindings.iter_mut().for_each(|binding| tracer.change(binding));
        }
        self.cuts.iter_mut().for_each(|cut| cut.trace(tracer));
    }

    /// How many tables are incomplete.
    pub(super) fn len(&self) -> usize {
        self.fills.len()
    }

    /// Counts memory that lives as long as the newest table is incomplete.
    pub(super) fn count(&mut self, bytes: usize) {
        if let Some(fill) = self.fills.last_mut() {
            fill.overhead += bytes;
            fill.lease.add(bytes);
        }
    }

    /// Notes that a table has grown, and that its consumers from `first` on may have rows to see.
    fn make_due(&mut self, table: usize, first: usize) {
        let fill = &mut self.fills[table];
        fill.served = fill.served.min(first);
        if fill.served < fill.consumers.len() && !std::mem::replace(&mut fill.is_due, true) {
            self.due.push(table);
        }
        fill.lease.set(fill.overhead + fill.rows.bytes());
    }

    /// A consumer in the group of `leader` that has rows to see.
    fn next_due(&mut self, leader: usize) -> Option<&Consumer> {
        loop {
            let table = *self.due.last().filter(|&&table| table >= leader)?;
            let fill = &mut self.fills[table];
            match fill.consumers.get(fill.served) {
                Some(consumer) if consumer.seen < fill.rows.len() => {
                    return self.fills[table].consumers.get(self.fills[table].served);
                }
                Some(_) => fill.served += 1,
                None => {
                    fill.is_due = false;
                    self.due.pop();
                }
            }
        }
    }
}

impl Machine {
    /// Calls a tabled relation, given the code of its clauses.
    pub fn call_table(&mut self, clauses: Next) -> Next {
        self.args[0] = self.pack(clauses);
        self.call_packed_table(self.args[0])
    }

    fn call_packed_table(&mut self, goal: Word) -> Next {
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
            return self.scan(&table, wanted);
        }
        if let Some(&table) = self.tables.filling.by_call.get(&self.flat) {
            return self.freeze(table, wanted);
        }
        // Tables must become due in the order of their age.
        self.flush_answers();
        let (call, width) = (Rc::new(self.flat.clone()), numbering.variables.len());
        let table = self.open_table(call.clone(), goal, width);
        self.push_barrier(&FILL, [Word::index(table), wanted]);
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

    fn add_answer(&mut self, table: Word, variables: Word) -> Next {
        self.jump(&ADD_ANSWER, [table, variables]);
        if let Some(next) = self.evaluate_fully(variables, &ADD_ANSWER) {
            return next;
        }
        self.close_goals_since(0);
        let table = table.as_index();
        if self.session.has_constraints && !self.constraints(variables, 0).is_empty() {
            let message = "an answer of a tabled relation has a pending `!=`, which a table cannot keep; bind its variables first";
            return self.throw(Error::new(ErrorKind::Floundered, message).at(self.tables.filling.fills[table].site));
        }
        let (fill, mut numbering) = (&mut self.tables.filling.fills[table], None);
        self.scratch.clear();
        for column in 0..self.heap.key(variables).arity() {
            let mut cell = self.heap.follow(self.heap.field(variables, column));
            if cell.is_pointer() {
                self.flat.clear();
                self.heap.export(cell, numbering.get_or_insert_with(Numbering::default), &mut self.flat);
                cell = fill.rows.intern(&self.flat);
            }
            self.scratch.push(cell);
        }
        if self.heap.fault.is_some() {
            return self.fail();
        }
        let filling = &mut self.tables.filling;
        if !self.session.explains && numbering.is_none() && filling.fills[table].rows.len() >= BATCHED_FROM {
            if filling.batch.0 != table || filling.batch.1.len() >= BATCH_CELLS {
                self.flush_answers();
            }
            let batch = &mut self.tables.filling.batch;
            batch.0 = table;
            self.scratch.iter().for_each(|&cell| batch.1.push(cell));
        } else if filling.fills[table].rows.insert(&self.scratch, |_| true) {
            if self.session.explains {
                let proof = self.derivation();
                let fill = &mut self.tables.filling.fills[table];
                fill.overhead += proof.bytes;
                fill.proofs.push(Rc::new(proof));
            }
            self.tables.filling.make_due(table, 0);
            self.check_memory();
        }
        self.fail()
    }

    fn flush_answers(&mut self) {
        let filling = &mut self.tables.filling;
        let (table, cells) = (filling.batch.0, &mut filling.batch.1);
        if !cells.is_empty() {
            filling.fills[table].rows.insert_all(cells);
            cells.clear();
            filling.make_due(table, 0);
            self.check_memory();
        }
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

    /// Suspends the caller as a consumer of an incomplete table, and fails.
    fn freeze(&mut self, table: usize, wanted: Word) -> Next {
        let filling = &mut self.tables.filling;
        while filling.leaders.pop_if(|leader| *leader > table).is_some() {}
        let (cuts, region) = match self.share_cuts() {
            Ok(shared) => shared,
            Err(error) => return self.throw(error.in_table(self.tables.filling.fills[table].site)),
        };
        let index = self.tables.filling.fills[table].consumers.len();
        let changes = &self.heap.trail[self.choices[region - 1].trail..];
        let bindings: Vec<Change> = changes.iter().map(|&(address, _)| (address, self.cells[address])).collect();
        let call = self.call(&CONSUME, &[Word::index(table), Word::index(index), wanted]);
        self.floor = self.top();
        let fill = &mut self.tables.filling.fills[table];
        fill.overhead += 2 * size_of::<Consumer>() + size_of_val(&bindings[..]) + cuts.len() * size_of::<SharedCut>();
        fill.consumers.push(Consumer { call, bindings, cuts, seen: 0 });
        self.tables.filling.make_due(table, index);
        self.fail()
    }

    /// Goes on after all that was running in `table`'s region has failed.
    fn schedule(&mut self, table: usize, wanted: Word) -> Next {
        self.flush_answers();
        if self.tables.filling.leaders.last() != Some(&table) {
            return self.freeze(table, wanted);
        }
        if self.tables.filling.next_due(table).is_none() {
            let source = self.complete(table);
            return self.scan(&source, wanted);
        }
        self.push_barrier(&FILL, [Word::index(table), wanted]);
        let Some(consumer) = self.tables.filling.next_due(table) else { return self.fail() };
        consumer.bindings.iter().for_each(|&(address, value)| self.heap.set(address, value));
        let call = consumer.call;
        self.restore(&call)
    }

    fn consume(&mut self) -> Next {
        let [table, index, wanted] = self.registers();
        let fill = &mut self.tables.filling.fills[table.as_index()];
        let consumer = &mut fill.consumers[index.as_index()];
        let (row, cuts) = (consumer.seen, consumer.cuts.len());
        if row == fill.rows.len() {
            return self.fail();
        }
        consumer.seen += 1;
        let proof = fill.proofs.get(row as usize).cloned();
        self.push_choice(&CONSUME, [table, index, wanted]);
        for at in 0..cuts {
            let cut = self.tables.filling.fills[table.as_index()].consumers[index.as_index()].cuts[at];
            self.enter_shared_cut(cut);
        }
        self.note_tabled(proof.as_ref());
        let equal = self.heap.unify_row(&self.tables.filling.fills[table.as_index()].rows, row, wanted, 0);
        self.proceed_if(equal)
    }

    /// Completes the group that `leader` leads, and returns the leader's table.
    fn complete(&mut self, leader: usize) -> Rc<Source> {
        let Tables { complete, filling } = &mut self.tables;
        filling.leaders.pop();
        filling.cuts.truncate(filling.fills[leader].older_cuts);
        loop {
            let Fill { call, mut rows, proofs, mut lease, overhead, .. } =
                filling.fills.remove(filling.fills.len() - 1);
            let order = rows.sort();
            let proofs: Vec<_> = order.iter().filter_map(|&row| proofs.get(row as usize).cloned()).collect();
            lease.set(rows.bytes() + overhead);
            let source = Rc::new(Source {
                segments: Arc::new(vec![Segment::new(rows)]),
                kind: Kind::Table { proofs, _lease: lease },
            });
            filling.by_call.remove(&call);
            complete.insert(call, source.clone());
            if filling.fills.len() == leader {
                if leader == 0 {
                    *filling = Filling::default();
                }
                return source;
            }
        }
    }
}
