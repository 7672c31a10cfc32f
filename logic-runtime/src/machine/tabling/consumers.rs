//! Freezing the calls of an incomplete table, and resuming them until none has an answer to see.

use super::call::Found;
use super::filling::Consumer;
use super::shared_cut::SharedCut;
use crate::heap::{Change, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::control::RegionKind;

/// The barrier of a table being filled, with the arguments of `begin_filling`.
static FILL: Code = Code::barrier(3, |m, _| m.fail(), &SCHEDULE);

static SCHEDULE: Code = Code::builtin(Role::Jump, 2, |m, _| m.schedule(m.args[0].as_index(), m.args[1]));

/// Takes the table, the consumer, and a record of its variables. Each answer is a step.
static CONSUME: Code = Code::builtin(Role::Element, 3, |m, _| m.consume());

impl Machine {
    /// Begins a region of `table`, in which `owner` gains answers. `wanted` is a record of the caller's variables.
    pub(super) fn begin_filling(&mut self, table: usize, wanted: Word, owner: usize) {
        self.push_region(RegionKind::Fill, &FILL, [Word::index(table), wanted, Word::index(owner)]);
    }

    /// Drops the alternatives of the innermost region, whose owner has been proved.
    pub(super) fn prune_filling(&mut self) {
        debug_assert!(self.control.innermost().is_some_and(|region| region.kind == RegionKind::Fill));
        self.drop_alternatives();
    }

    /// Answers a call of an incomplete table.
    pub(super) fn await_answers(&mut self, table: usize, wanted: Word) -> Next {
        let fill = &self.tables.filling.fills[table];
        if !fill.is_proved() {
            return self.freeze(table, wanted);
        }
        // The caller does not join the table's group, but it does depend on what the proof read.
        let proof = fill.proofs.first().cloned();
        self.tables.filling.reads.note_all_again();
        self.note_tabled(proof.as_ref());
        self.proceed()
    }

    /// Suspends the caller as a consumer of an incomplete table, and fails.
    fn freeze(&mut self, table: usize, wanted: Word) -> Next {
        let filling = &mut self.tables.filling;
        while filling.leaders.pop_if(|leader| *leader > table).is_some() {}
        let (cuts, region) = match self.share_cuts() {
            Ok(shared) => shared,
            Err(error) => return self.throw(error.in_table(self.tables.filling.fills[table].table.site())),
        };
        let index = self.tables.filling.fills[table].consumers.len();
        let barrier = self.control.choice(region.barrier);
        let (owner, changes) = (barrier.call.args[2].as_index(), &self.heap.trail[barrier.trail..]);
        let bindings: Vec<Change> = changes.iter().map(|&(address, _)| (address, self.cells[address])).collect();
        let call = self.call(&CONSUME, &[Word::index(table), Word::index(index), wanted]);
        self.floor = self.top();
        let fill = &mut self.tables.filling.fills[table];
        fill.overhead += 2 * size_of::<Consumer>() + size_of_val(&bindings[..]) + cuts.len() * size_of::<SharedCut>();
        fill.consumers.push(Consumer { call, bindings, cuts, seen: 0, owner });
        self.tables.filling.make_due(table, index);
        self.fail()
    }

    /// Goes on after all that was running in `table`'s region has failed.
    fn schedule(&mut self, table: usize, wanted: Word) -> Next {
        self.flush_answers();
        if self.tables.filling.leaders.last() != Some(&table) {
            return self.await_answers(table, wanted);
        }
        let filling = &mut self.tables.filling;
        let is_proved = filling.fills[table].is_proved();
        let Some(owner) = filling.next_due(table).filter(|_| !is_proved).map(|consumer| consumer.owner) else {
            let completed = self.complete(table);
            return self.answer_from(Found::Own(completed), wanted);
        };
        self.begin_filling(table, wanted, owner);
        let Some(consumer) = self.tables.filling.next_due(table) else { return self.fail() };
        consumer.bindings.iter().for_each(|&(address, value)| self.heap.set(address, value));
        let call = consumer.call;
        self.restore(&call)
    }

    fn consume(&mut self) -> Next {
        let [table, index, wanted] = self.registers();
        let fill = &mut self.tables.filling.fills[table.as_index()];
        let unseen = (fill.consumers[index.as_index()].seen..fill.rows.len()).find(|&row| !fill.is_superseded(row));
        let consumer = &mut fill.consumers[index.as_index()];
        consumer.seen = unseen.map_or(fill.rows.len(), |row| row + 1);
        let (Some(row), cuts) = (unseen, consumer.cuts.len()) else { return self.fail() };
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
