//! Freezing the calls of an incomplete table, and resuming them until none has an answer to see.

use super::filling::Consumer;
use super::shared_cut::SharedCut;
use crate::heap::{Change, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::control::RegionKind;

/// The barrier of a table being filled, with the table and a record of the caller's variables.
static FILL: Code = Code::barrier(2, |m, _| m.fail(), &SCHEDULE);

static SCHEDULE: Code = Code::builtin(Role::Jump, 2, |m, _| m.schedule(m.args[0].as_index(), m.args[1]));

/// Takes the table, the consumer, and a record of its variables. Each answer is a step.
static CONSUME: Code = Code::builtin(Role::Element, 3, |m, _| m.consume());

impl Machine {
    /// Begins a region in which `table` gains answers. `wanted` is a record of the caller's variables.
    pub(super) fn begin_filling(&mut self, table: usize, wanted: Word) {
        self.push_region(RegionKind::Fill, &FILL, [Word::index(table), wanted]);
    }

    /// Suspends the caller as a consumer of an incomplete table, and fails.
    pub(super) fn freeze(&mut self, table: usize, wanted: Word) -> Next {
        let filling = &mut self.tables.filling;
        while filling.leaders.pop_if(|leader| *leader > table).is_some() {}
        let (cuts, region) = match self.share_cuts() {
            Ok(shared) => shared,
            Err(error) => return self.throw(error.in_table(self.tables.filling.fills[table].site)),
        };
        let index = self.tables.filling.fills[table].consumers.len();
        let changes = &self.heap.trail[self.control.choice(region.barrier).trail..];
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
            return self.scan_table(&source, wanted);
        }
        self.begin_filling(table, wanted);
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
}
