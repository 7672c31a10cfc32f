//! Answering a call from a run of ground clauses.
//!
//! A call that must be come back to is kept as a *goal*: its arguments, packed for the clauses after the
//! run, or in a record if there are none.

use super::code::{Code, Next, Role};
use super::{Branching, Machine};
use crate::heap::{Header, Word};
use crate::registry;
use crate::rows::clauses::{Clauses, Matching, Table};

/// Takes the goal, the table's number, and the rows that are left.
static NEXT_ROW: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [goal, number, rest, columns] = m.registers();
    let mut rows = Matching::restore(m.clause_table(number), [rest, columns]);
    let Some(row) = rows.next_row() else { return m.unpack(goal) };
    // Rows are alternatives without a step between them.
    m.tick(0);
    let header = m.key(goal);
    if !rows.is_empty() || header.is_kind(Header::Closure) {
        m.push_choice(&NEXT_ROW, [goal, number, rows.store().1[0], columns]);
    }
    m.line = rows.line(row);
    let equal = rows.unify_with(m, row, header.arity(), |heap, column| heap.field(goal, column));
    m.proceed_if(equal)
});

/// Takes the goal and the table's number, and evaluates the lazy arguments first.
static FORCE_ARGUMENTS: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [goal, number] = m.registers();
    if let Some(lazy) = m.lazy_among(m.fields(goal)) {
        return m.force(lazy, &FORCE_ARGUMENTS);
    }
    let table = m.clause_table(number);
    m.load(goal);
    m.first_row(table, m.fields(goal).len(), None)
});

impl Machine {
    /// Answers a call of `part`, in the registers, from ground clauses and then from `then`.
    pub fn call_clauses(&mut self, part: Next, clauses: &'static Clauses, then: Option<Next>) -> Next {
        let (table, width) = (clauses.table(), part.arity as usize);
        // With clauses to follow, one of them may not need the value.
        if self.session.suspensions.has_lazy_calls() && then.is_none() && self.lazy_among(&self.args[..width]).is_some()
        {
            let goal = self.heap.record(&self.args[..width]);
            return self.jump(&FORCE_ARGUMENTS, [goal, Word::index(table.number())]);
        }
        self.first_row(table, width, then)
    }

    #[inline(always)]
    fn first_row(&mut self, table: &'static Table, width: usize, then: Option<Next>) -> Next {
        // A row that fails takes a turn as a branch, so ruling out more would change the order of `Fair`.
        let is_in_place = self.branching == Branching::InPlace;
        let known = if is_in_place && self.avoids_fast_paths() { &[] } else { &self.args[..width] };
        let mut rows = table.matching(&self.heap, known, is_in_place);
        let Some(row) = rows.next_row() else { return then.unwrap_or_else(|| self.fail()) };
        if !rows.is_empty() || then.is_some() {
            let goal = self.heap.raw(goal_header(width, then), &self.args[..width]);
            self.push_choice(&NEXT_ROW, alternative(goal, rows));
        }
        self.line = rows.line(row);
        let equal = rows.unify(&mut self.heap, row, &self.args[..width]);
        self.proceed_if(equal)
    }

    /// The code and the words of a choice point that tries `rows` for `args`, and after them `then`. There must
    /// be a row or a `then`. It puts the arguments on the heap, which the choice point has to keep.
    pub(super) fn remaining_rows(&mut self, rows: Matching, args: &[Word], then: Option<Next>) -> (Next, [Word; 4]) {
        debug_assert!(!rows.is_empty() || then.is_some());
        (&NEXT_ROW, alternative(self.heap.raw(goal_header(args.len(), then), args), rows))
    }

    #[inline(always)]
    fn clause_table(&mut self, number: Word) -> &'static Table {
        match self.clause_tables.get(number.as_index()) {
            Some(&Some(table)) => table,
            _ => registry::cache(&mut self.clause_tables, number.as_index()),
        }
    }
}

#[inline(always)]
fn goal_header(width: usize, then: Option<Next>) -> Word {
    then.map_or(Word::header(Header::Record, 0, width), |then| then.closure(width))
}

#[inline(always)]
fn alternative(goal: Word, rows: Matching) -> [Word; 4] {
    let (table, [rest, columns]) = rows.store();
    [goal, Word::index(table.number()), rest, columns]
}
