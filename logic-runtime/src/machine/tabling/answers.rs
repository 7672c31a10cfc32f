//! Adding answers to an incomplete table. An answer that is there already is dropped.

use std::rc::Rc;

use crate::error::{Error, ErrorKind};
use crate::heap::Word;
use crate::heap::flat::Numbering;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::observe::Derivation;

const BATCHED_FROM: u32 = 1024;

const BATCH_CELLS: usize = 128;

/// Ends the clauses of a table. It has the table, and a record of the call's variables.
pub(super) static ANSWERED: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, table, variables] = m.pop_frame();
    m.add_answer(table, variables)
});

static ADD_ANSWER: Code = Code::builtin(Role::Jump, 2, |m, _| m.add_answer(m.args[0], m.args[1]));

impl Machine {
    fn add_answer(&mut self, table: Word, variables: Word) -> Next {
        self.jump(&ADD_ANSWER, [table, variables]);
        if let Some(next) = self.evaluate_fully(variables, &ADD_ANSWER) {
            return next;
        }
        self.close_goals_since(0);
        let table = table.as_index();
        if !self.pending_on(variables, 0).is_empty() {
            let message = "an answer of a tabled relation has a pending `!=` or a domain, which a table cannot keep; bind its variables first";
            return self
                .throw(Error::new(ErrorKind::Floundered, message).at(self.tables.filling.fills[table].table.site()));
        }
        if !self.load_cells(table, variables) {
            return self.fail();
        }
        let filling = &mut self.tables.filling;
        let fill = &mut filling.fills[table];
        if fill.optima.is_some() {
            return self.merge_answer(table, variables);
        }
        if !self.session.explains && fill.rows.len() >= BATCHED_FROM && !self.scratch.iter().any(|cell| cell.is_blob())
        {
            if filling.batch.0 != table || filling.batch.1.len() >= BATCH_CELLS {
                self.flush_answers();
            }
            let batch = &mut self.tables.filling.batch;
            batch.0 = table;
            self.scratch.iter().for_each(|&cell| batch.1.push(cell));
        } else if fill.rows.insert(&self.scratch, |_| true) {
            self.note_new_row(table, None);
            if self.tables.filling.fills[table].is_proved() {
                self.prune_filling();
            }
        }
        self.fail()
    }

    /// Puts the cells for the fields of `answer` in `scratch`. False after an error.
    #[inline]
    pub(super) fn load_cells(&mut self, table: usize, answer: Word) -> bool {
        let (rows, mut numbering) = (&mut self.tables.filling.fills[table].rows, None);
        self.scratch.clear();
        for column in 0..self.heap.key(answer).arity() {
            let mut cell = self.heap.follow(self.heap.field(answer, column));
            if cell.is_pointer() {
                self.flat.clear();
                self.heap.export(cell, numbering.get_or_insert_with(Numbering::default), &mut self.flat);
                cell = rows.intern(&self.flat);
            }
            self.scratch.push(cell);
        }
        self.heap.fault.is_none()
    }

    /// Gives the row just added its proof, after the premises of an `earlier` one, and makes its consumers due.
    pub(super) fn note_new_row(&mut self, table: usize, earlier: Option<&Derivation>) {
        if self.session.explains {
            let proof = self.derivation(earlier);
            let fill = &mut self.tables.filling.fills[table];
            fill.overhead += proof.bytes;
            fill.proofs.push(Rc::new(proof));
        }
        self.tables.filling.make_due(table, 0);
        self.check_memory();
    }

    pub(super) fn flush_answers(&mut self) {
        let filling = &mut self.tables.filling;
        let (table, cells) = (filling.batch.0, &mut filling.batch.1);
        if !cells.is_empty() {
            filling.fills[table].rows.insert_all(cells);
            cells.clear();
            filling.make_due(table, 0);
            self.check_memory();
        }
    }
}
