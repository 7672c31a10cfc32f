//! The incomplete tables of a branch, and the order in which their consumers are served.

use std::rc::Rc;

use hashbrown::HashMap;

use super::Table;
use super::reads::Reads;
use super::shared_cut::SharedCut;
use crate::budget::Lease;
use crate::heap::collect::Tracer;
use crate::heap::flat::Flat;
use crate::heap::{Change, Word};
use crate::machine::control::Call;
use crate::machine::observe::Derivation;
use crate::rows::Rows;
use crate::rows::cache::CallPattern;
use crate::rows::optima::Optima;

/// The incomplete tables of the running branch.
#[derive(Clone, Default)]
pub(in crate::machine) struct Filling {
    /// Oldest first.
    pub(super) fills: Vec<Fill>,
    pub(super) by_call: HashMap<Rc<Flat>, usize>,
    /// The oldest table of each group. A group reaches up to the next leader.
    pub(super) leaders: Vec<usize>,
    /// Tables with a consumer that has answers to see.
    pub(super) due: Vec<usize>,
    /// The cuts and `once`s that consumers are inside.
    pub(super) cuts: Vec<SharedCut>,
    /// A large table, and answers that it is still to be given. Together they wait less on memory.
    pub(super) batch: (usize, Vec<Word>),
    pub(super) reads: Reads,
}

#[derive(Clone)]
pub(super) struct Fill {
    pub(super) call: Rc<Flat>,
    pub(super) table: &'static Table,
    pub(super) pattern: Option<CallPattern>,
    /// It goes to the store when it is complete.
    pub(super) is_shared: bool,
    /// A row holds the values of the call's variables.
    pub(super) rows: Rows,
    pub(super) optima: Option<Box<Optima>>,
    pub(super) proofs: Vec<Rc<Derivation>>,
    /// The clock of `Filling::reads` when it began.
    pub(super) began: u64,
    pub(super) consumers: Vec<Consumer>,
    /// How many shared cuts there were before this table.
    pub(super) older_cuts: usize,
    /// Consumers before this one have seen every row.
    pub(super) served: usize,
    /// It is in `due`.
    pub(super) is_due: bool,
    /// The bytes of all but the rows.
    pub(super) overhead: usize,
    pub(super) lease: Lease,
}

#[derive(Clone)]
pub(super) struct Consumer {
    pub(super) call: Call,
    pub(super) bindings: Vec<Change>,
    /// The cuts that it is inside, outermost first, as indices into `Filling::cuts`.
    pub(super) cuts: Vec<usize>,
    pub(super) seen: u32,
    /// The table that it finds answers for.
    pub(super) owner: usize,
}

impl Fill {
    /// Whether its call is ground and has its answer. Nothing more need be done for it.
    pub(super) fn is_proved(&self) -> bool {
        self.rows.width() == 0 && self.rows.len() > 0
    }

    pub(super) fn is_superseded(&self, row: u32) -> bool {
        self.optima.as_ref().is_some_and(|optima| optima.is_superseded(row))
    }
}

impl Filling {
    pub(in crate::machine) fn trace(&mut self, tracer: &mut impl Tracer) {
        for consumer in self.fills.iter_mut().flat_map(|fill| &mut fill.consumers) {
            consumer.call.trace(tracer);
            consumer.bindings.iter_mut().for_each(|binding| tracer.change(binding));
        }
        self.cuts.iter_mut().for_each(|cut| cut.trace(tracer));
    }

    /// Counts memory that lives as long as the newest table is incomplete.
    pub(super) fn count(&mut self, bytes: usize) {
        if let Some(fill) = self.fills.last_mut() {
            fill.overhead += bytes;
            fill.lease.add(bytes);
        }
    }

    /// Notes that the tables which are filling depend on these `facts` relations.
    pub(super) fn note_reads(&mut self, relations: impl IntoIterator<Item = u32>) {
        if !self.fills.is_empty() {
            relations.into_iter().for_each(|relation| self.reads.note(relation));
        }
    }

    /// Notes that a table has grown, and that its consumers from `first` on may have rows to see.
    pub(super) fn make_due(&mut self, table: usize, first: usize) {
        let fill = &mut self.fills[table];
        fill.served = fill.served.min(first);
        if fill.served < fill.consumers.len() && !std::mem::replace(&mut fill.is_due, true) {
            self.due.push(table);
        }
        fill.lease.set(fill.overhead + fill.rows.bytes() + fill.optima.as_ref().map_or(0, |optima| optima.bytes()));
    }

    /// A consumer in the group of `leader` that has rows to see.
    pub(super) fn next_due(&mut self, leader: usize) -> Option<&Consumer> {
        loop {
            let table = *self.due.last().filter(|&&table| table >= leader)?;
            let fill = &self.fills[table];
            match fill.consumers.get(fill.served) {
                Some(consumer) if consumer.seen < fill.rows.len() && !self.fills[consumer.owner].is_proved() => {
                    return self.fills[table].consumers.get(self.fills[table].served);
                }
                Some(_) => self.fills[table].served += 1,
                None => {
                    self.fills[table].is_due = false;
                    self.due.pop();
                }
            }
        }
    }
}
