//! Answers of a `min`, `max` or `join` table, which compete with the one that has the same key.

use super::Policy;
use crate::error::{Error, ErrorKind};
use crate::heap::{Heap, Visit, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::observe::Derivation;
use crate::rows::optima::Rival;

/// The barrier of a call of a table's `join` function.
static JOINING: Code = Code::barrier(1, |m, _| m.fail(), &NO_JOIN);

static NO_JOIN: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let message = "the function of a `join` table has no result for two of its values; it must have one for any two";
    m.throw(Error::new(ErrorKind::Type, message).at(m.tables.filling.fills[m.args[0].as_index()].table.site()))
});

/// Has the table, a record of the answer with the function's result in it, and the log from before the function.
static JOINED: Code = Code::builtin(Role::Return, 3, |m, _| {
    let [_, _, table, answer, log] = m.pop_frame();
    m.jump(&ADD_JOINED, [table, answer, log])
});

static ADD_JOINED: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [table, answer, log] = m.registers();
    m.evaluate_fully(answer, &ADD_JOINED).unwrap_or_else(|| m.add_joined(table.as_index(), answer, log))
});

impl Heap {
    /// Whether `policy` prefers one ground term to another. No two tie, so it does not matter which came first.
    pub(super) fn prefers(&mut self, policy: Policy, new: Word, old: Word) -> bool {
        let ordering = self.rank_pair(new, old);
        if matches!(policy, Policy::Max(_)) { ordering.is_gt() } else { ordering.is_lt() }
    }
}

impl Machine {
    /// Takes an answer, whose cells are in `scratch`, and fails.
    pub(super) fn merge_answer(&mut self, table: usize, answer: Word) -> Next {
        let Some((column, rival)) = self.find_rival(table, answer) else { return self.fail() };
        let (fill, new) = (&self.tables.filling.fills[table], self.heap.field(answer, column));
        let Some(old) = rival.map(|rival| fill.rows.row(rival.row)[column]) else { return self.supersede(table, None) };
        if old == self.scratch[column] {
            return self.fail();
        }
        let old = self.heap.import_cell(&fill.rows, old);
        match fill.table.policy {
            Policy::Join(_, join) => {
                let (joined, log, mut fields) = (self.heap.fresh_part(), self.env().log, self.fields(answer).to_vec());
                fields[column] = joined;
                let answer = self.record(&fields);
                self.push_barrier(&JOINING, [Word::index(table)]);
                self.push_frame([JOINED.frame(), Word::NIL, Word::index(table), answer, log]);
                self.jump(join(), [old, new, joined])
            }
            policy if self.heap.prefers(policy, new, old) => self.supersede(table, rival),
            _ => self.fail(),
        }
    }

    fn add_joined(&mut self, table: usize, answer: Word, log: Word) -> Next {
        self.close_goals_since(0);
        if !self.commit([answer]) || !self.load_cells(table, answer) {
            return self.fail();
        }
        let Some((column, Some(rival))) = self.find_rival(table, answer) else { return self.fail() };
        if self.tables.filling.fills[table].rows.row(rival.row)[column] == self.scratch[column] {
            return self.fail();
        }
        self.set_log(log);
        self.supersede(table, Some(rival))
    }

    /// The column of an answer's value, and the row that it competes with. `None` after an error.
    fn find_rival(&mut self, table: usize, answer: Word) -> Option<(usize, Option<Rival>)> {
        let fill = &mut self.tables.filling.fills[table];
        let optima = fill.optima.as_mut()?;
        let value = self.heap.follow(self.heap.field(answer, optima.column));
        if !value.is_ground() && !self.heap.walk(value, |_, _| Visit::Stop) {
            let message =
                "the value of a `min`, `max` or `join` table has an unbound variable; bind it in every clause";
            self.heap.raise(Error::new(ErrorKind::Floundered, message).at(fill.table.site()));
            return None;
        }
        Some((optima.column, optima.rival(&self.scratch)))
    }

    /// Adds the row in `scratch` in place of its rival, and fails.
    fn supersede(&mut self, table: usize, rival: Option<Rival>) -> Next {
        let fill = &mut self.tables.filling.fills[table];
        fill.optima.iter_mut().for_each(|optima| optima.add(&mut fill.rows, &self.scratch, rival));
        // A join rests on both its values.
        let joined = rival.filter(|_| matches!(fill.table.policy, Policy::Join(..)));
        let earlier: Option<std::rc::Rc<Derivation>> = joined.and_then(|it| fill.proofs.get(it.row as usize).cloned());
        self.note_new_row(table, earlier.as_deref());
        self.fail()
    }
}
