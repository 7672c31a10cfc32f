//! A call of a tabled relation: finding its answers, or beginning to fill its table.

use std::rc::Rc;

use super::Table;
use super::answers::ANSWERED;
use super::filling::Fill;
use crate::failure::FailureKind;
use crate::heap::Word;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::machine::Machine;
use crate::machine::code::Next;
use crate::machine::env::Env;
use crate::machine::scan::Completed;
use crate::rows::Rows;
use crate::rows::cache::CallPattern;
use crate::rows::optima::Optima;

/// A call that is being looked up. Its key is in the machine's `flat`, and no collection comes while this lives.
pub(super) struct TabledCall {
    pub(super) table: &'static Table,
    /// The clauses with the caller's arguments.
    pub(super) asked: Word,
    /// The same with a new variable for the value of a `min`, `max` or `join`, which is found first and compared after.
    pub(super) goal: Word,
    /// What the columns of its table are unified with: the variables of `goal`, or the caller's value.
    pub(super) wanted: Word,
    /// The column of that value.
    value_column: Option<usize>,
    /// The arguments that are ground, if the others are distinct variables.
    pub(super) bound: Option<u64>,
    pub(super) is_under_assumptions: bool,
}

/// Complete answers to a call.
pub(super) enum Found {
    /// For a ground call.
    Holds(bool),
    Own(Rc<Completed>),
    /// The table of a call that binds only these of its arguments.
    General(Rc<Completed>, u64),
}

impl TabledCall {
    pub(super) fn pattern(&self, machine: &Machine) -> Option<CallPattern> {
        Some((machine.key(self.goal), self.bound?))
    }
}

impl Machine {
    /// Calls a tabled relation with the arguments in the registers.
    pub fn call_table(&mut self, table: &'static Table) -> Next {
        // A table keeps continuations and positions among the choice points, which direct code has yet to leave.
        if self.direct.is_called_out() {
            self.alert();
            return table.again;
        }
        let asked = self.pack(table.clauses);
        if let Some(next) = self.evaluate_fully(asked, table.again) {
            return next;
        }
        let Some(mut call) = self.describe_call(table, asked) else { return self.fail() };
        if let Some(own) = self.tables.complete.get(&self.flat).cloned() {
            self.expect_failure_as(FailureKind::Table);
            return self.answer_call(Found::Own(own), &call);
        }
        if let Some(&fill) = self.tables.filling.by_call.get(&self.flat) {
            self.expect_failure_as(FailureKind::Cycle);
            return self.await_answers(fill, call.wanted);
        }
        call.bound = self.ground_arguments(&call);
        let key = std::mem::take(&mut self.flat);
        let next = match self.find_without_filling(&call, &key) {
            Ok(Some(found)) => {
                self.expect_failure_as(FailureKind::Table);
                self.answer_call(found, &call)
            }
            Ok(None) => self.fill_by_clauses(&call, Rc::new(key.clone())),
            Err(error) => self.throw(error.at(table.site()).in_table(table.site())),
        };
        self.flat = key;
        next
    }

    /// Leaves the call's key in `flat`. `None` if a limit was met.
    fn describe_call(&mut self, table: &'static Table, asked: Word) -> Option<TabledCall> {
        let value = table.policy.column().map(|column| (column, self.heap.fresh_part()));
        let goal = value.map_or(asked, |(column, variable)| {
            let mut arguments = self.fields(asked).to_vec();
            arguments[column] = variable;
            self.heap.raw(self.key(asked), &arguments)
        });
        let (mut numbering, assumed) = (Numbering::default(), self.env().assumed);
        let set = self.set_of(assumed);
        self.flat.clear();
        self.flat.tokens.push(set);
        if !self.heap.export(goal, &mut numbering, &mut self.flat) || self.fault.is_some() {
            return None;
        }
        let value_column = value.map(|(column, variable)| {
            let number = numbering.number(variable);
            numbering.variables[number] = self.field(asked, column);
            number
        });
        let (wanted, is_under_assumptions) = (self.heap.record(&numbering.variables), self.has_assumptions());
        Some(TabledCall { table, asked, goal, wanted, value_column, bound: None, is_under_assumptions })
    }

    /// The ground arguments as a bit set, if the others are distinct variables.
    fn ground_arguments(&self, call: &TabledCall) -> Option<u64> {
        let is_ground = |&argument: &Word| !self.follow(argument).is_var();
        let arguments = self.fields(call.goal);
        let bound = arguments.iter().rev().fold(0, |bound, argument| bound << 1 | u64::from(is_ground(argument)));
        let free = arguments.len() - bound.count_ones() as usize;
        (self.fields(call.wanted).len() == free && self.flat.variables().count() == free).then_some(bound)
    }

    fn find_without_filling(&mut self, call: &TabledCall, key: &Flat) -> Result<Option<Found>, crate::error::Error> {
        if let Some(found) = self.find_general(call, key).or_else(|| self.find_shared(call, key)) {
            return Ok(Some(found));
        }
        if self.must_fill_apart(call) { self.fill_apart(call, key).map(Some) } else { self.fill_by_joins(call, key) }
    }

    fn answer_call(&mut self, found: Found, call: &TabledCall) -> Next {
        let wanted = match found {
            Found::General(_, bound) => {
                let arguments = self.fields(call.asked).iter().enumerate();
                let columns: Vec<Word> = arguments.filter(|(at, _)| bound >> at & 1 == 0).map(|(_, &it)| it).collect();
                self.record(&columns)
            }
            _ => call.wanted,
        };
        self.answer_from(found, wanted)
    }

    /// Unifies the fields of `wanted` with each row in turn.
    pub(super) fn answer_from(&mut self, found: Found, wanted: Word) -> Next {
        if self.is_asked_by_another_machine() {
            return self.give_to_asker(found);
        }
        match found {
            Found::Holds(holds) => self.proceed_if(holds),
            Found::Own(table) | Found::General(table, _) => {
                self.tables.filling.note_reads(table.reads.iter().copied());
                self.scan_table(&table, wanted)
            }
        }
    }

    /// Runs the clauses, on a copy of the call.
    fn fill_by_clauses(&mut self, call: &TabledCall, key: Rc<Flat>) -> Next {
        // Tables must become due in the order of their age.
        self.flush_answers();
        let (env, width) = (self.env(), self.fields(call.wanted).len());
        let fill = self.open_table(call, key.clone(), width);
        self.begin_filling(fill, call.wanted, fill);
        // The table must not depend on the caller's bindings, which are undone before it completes.
        let mut renaming = Renaming::default();
        let is_independent = self.fields(call.goal).iter().all(|&argument| self.needs_no_binding(argument));
        let goal = if is_independent { call.goal } else { self.import(&key, &mut renaming) };
        let assumed = self.inherit_chain(env.assumed);
        let variables: Vec<Word> = (0..width).map(|number| renaming[&Flat::variable(number, false)]).collect();
        let variables = self.record(&variables);
        self.set_env(Env { assumed, calls: env.calls, ..Env::EMPTY });
        self.push_frame([ANSWERED.frame(), Word::NIL, Word::index(fill), variables]);
        self.unpack(goal)
    }

    fn open_table(&mut self, call: &TabledCall, key: Rc<Flat>, width: usize) -> usize {
        let (pattern, is_shared, mut lease) = (call.pattern(self), self.may_share(call), self.lease());
        let (filling, overhead) = (&mut self.tables.filling, 2 * size_of::<Fill>() + key.bytes());
        let fill = filling.fills.len();
        lease.set(overhead);
        filling.by_call.insert(key.clone(), fill);
        filling.leaders.push(fill);
        filling.fills.push(Fill {
            call: key,
            table: call.table,
            pattern,
            is_shared,
            rows: Rows::new(width),
            optima: call.value_column.map(|column| Box::new(Optima::new(width, column))),
            proofs: Vec::new(),
            began: filling.reads.tick(),
            consumers: Vec::new(),
            older_cuts: filling.cuts.len(),
            served: 0,
            is_due: false,
            overhead,
            lease,
        });
        self.check_memory();
        fill
    }
}
