//! A search in place whose untried alternatives can be given to other threads.
//!
//! Choice points become parked branches, which wait in a queue behind the running one. Some of those leave in a
//! `parcel`, with a copy of the heap. To move the path to them instead would need a record of every choice, which direct
//! code does not keep, and would run all Rust blocks on the way again.

mod answers;
mod division;
mod parcel;

use std::any::Any;
use std::collections::VecDeque;
use std::rc::Rc;

pub(crate) use self::answers::{Packed, Unpacker};
pub(crate) use self::division::{Gift, Origin, Share};
pub(crate) use self::parcel::{Parcel, SharedQuery};
use super::fork::BranchId;
use super::thread::{InPlace, Progress};
use crate::budget::Budget;
use crate::error::Error;
use crate::machine::code::Next;
use crate::machine::tabling::Tables;
use crate::machine::{Branching, Machine};

/// Names a stretch of the search, whose answers come together.
pub(crate) type Part = u64;

pub(crate) struct Divided {
    place: InPlace,
    /// How many of the oldest choice points of the running branch have been taken from it.
    taken: usize,
    /// What comes after the running branch, in order.
    queue: VecDeque<Queued>,
}

enum Queued {
    Branch(BranchId),
    /// The rest of a choice, which may have many more alternatives.
    Rest(BranchId),
    /// It was met ahead of its turn.
    Failure(Failure),
    /// What came between here and the last entry was given away.
    Start(Part),
}

/// What ends a search.
pub(crate) enum Failure {
    Error(Error),
    Panic(Box<dyn Any + Send>),
}

pub(crate) enum Advance<A> {
    Within(Progress<A>),
    /// Its later answers are those of this part.
    Into(Part),
}

/// The tables of a finished task, for the next on its thread.
#[derive(Default)]
pub(crate) struct SpareTables(Tables);

impl Failure {
    pub(crate) fn raise(self) -> Error {
        match self {
            Self::Error(error) => error,
            Self::Panic(payload) => std::panic::resume_unwind(payload),
        }
    }

    /// Runs `work`, and keeps a panic for its turn.
    pub(crate) fn catch<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Self> {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(Self::Panic)?.map_err(Self::Error)
    }
}

impl Queued {
    fn branch(&self) -> Option<BranchId> {
        if let Self::Branch(id) | Self::Rest(id) = *self { Some(id) } else { None }
    }
}

impl Divided {
    pub(crate) fn new(place: InPlace) -> Self {
        Self { place, taken: 0, queue: VecDeque::new() }
    }

    /// Runs for at most so many `steps`, and reads an answer as its Rust value.
    pub(crate) fn advance(&mut self, budget: &Rc<Budget>, steps: u64) -> Result<Advance<Box<dyn Any>>, Error> {
        let progress = self.place.advance_by(budget, steps, Machine::read_answer)?;
        self.go_on(progress)
    }

    /// As `advance`, for an answer that another thread will read.
    pub(crate) fn advance_ahead(
        &mut self,
        budget: &Rc<Budget>,
        steps: u64,
        packed: &mut Packed,
    ) -> Result<Advance<()>, Error> {
        let progress = self.place.advance_by(budget, steps, |machine| machine.pack_answer(packed))?;
        self.go_on(progress)
    }

    fn go_on<A>(&mut self, progress: Progress<A>) -> Result<Advance<A>, Error> {
        let Progress::Exhausted = progress else { return Ok(Advance::Within(progress)) };
        self.place.next = &crate::machine::control::FAILED;
        match self.queue.pop_front() {
            None => Ok(Advance::Within(Progress::Exhausted)),
            Some(Queued::Start(part)) => Ok(Advance::Into(part)),
            Some(Queued::Failure(failure)) => Err(failure.raise()),
            Some(Queued::Branch(id) | Queued::Rest(id)) => {
                let machine = self.place.machine.get();
                machine.abandon_branch();
                (self.place.next, self.taken) = (machine.take_up(id, Branching::InPlace), 0);
                Ok(Advance::Within(Progress::Searching))
            }
        }
    }

    /// Collects, if most of the heap may be garbage.
    pub(crate) fn drop_garbage(&mut self) {
        self.place.machine.get().collect_if_grown(self.place.next);
    }

    /// For a task that is exhausted. The numbers of sets of assumptions in a table's key hold on one machine only.
    pub(crate) fn into_tables(mut self) -> Option<SpareTables> {
        let machine = self.place.machine.get();
        machine.session.assumptions.is_none().then(|| SpareTables(std::mem::take(&mut machine.tables)))
    }
}

impl Machine {
    /// As `unpark`, but the machine keeps the tables that it has: under `Dfs` they belong to no branch.
    fn take_up(&mut self, id: BranchId, branching: Branching) -> Next {
        let tables = self.tables.completed().clone();
        let code = self.unpark(id);
        self.tables.replace_completed(tables);
        self.branching = branching;
        self.control.set_branching(branching);
        self.watchful = crate::machine::memory::COLLECT_ALWAYS || branching == Branching::Unrolling;
        code
    }

    /// As `park`, with the same difference.
    fn put_down(&mut self, code: Next) -> BranchId {
        let tables = self.tables.completed().clone();
        let id = self.park(code);
        self.tables.replace_completed(tables);
        id
    }
}
