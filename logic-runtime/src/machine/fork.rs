//! Branches that are not running: parking them, and taking them up again.

use super::Machine;
use super::code::Next;
use super::control::{Call, Choice};
use super::gather::Bag;
use super::iterate::Iterations;
use super::table::Filling;
use super::table_set::TableSet;
use super::versions::{VersionId, Versions, swap};
use crate::budget::{Lease, buffer};
use crate::heap::collect::Tracer;
use crate::heap::{Change, Word};

pub(super) type BranchId = u32;

/// A run pauses at the first step after this many forks. Running further ahead saves parking
/// the branch, but makes siblings before the search needs them.
const FORKS_PER_RUN: usize = 2;

#[derive(Clone)]
struct Parked {
    call: Call,
    /// `None` for the rest of a conjunction, which runs with the bindings of each solution.
    version: Option<VersionId>,
    tables: TableSet,
    iterations: Iterations,
    /// It is the alternative of a fork, which a trace shows as a redo.
    retry: bool,
    region: Option<Box<Region>>,
}

/// The depth-first search of a branch that was parked inside a region.
#[derive(Clone)]
struct Region {
    choices: Vec<Choice>,
    /// Undone: each entry holds the new value.
    trail: Vec<Change>,
    innermost: usize,
    bags: Vec<Bag>,
    filling: Filling,
    _lease: Lease,
}

#[derive(Default)]
pub(super) struct Branches {
    /// Each with the number of handles to it.
    slots: Vec<(u32, Option<Parked>)>,
    free: Vec<BranchId>,
    pub(super) versions: Versions,
    /// The alternatives made in this run, oldest first, each with the steps taken before it.
    pub(super) forks: Vec<(u64, BranchId)>,
}

impl Branches {
    pub(super) fn reset(&mut self) {
        self.slots.clear();
        self.free.clear();
        self.forks.clear();
        self.versions.reset();
    }

    pub(super) fn has_forked(&self) -> bool {
        !self.forks.is_empty()
    }

    #[inline(always)]
    fn insert(&mut self, parked: Parked) -> BranchId {
        if let Some(id) = self.free.pop() {
            self.slots[id as usize] = (1, Some(parked));
            return id;
        }
        self.slots.push((1, Some(parked)));
        (self.slots.len() - 1) as BranchId
    }

    pub(super) fn retain(&mut self, id: BranchId) {
        self.slots[id as usize].0 += 1;
    }

    pub(super) fn release(&mut self, id: BranchId) {
        if self.slots[id as usize].0 > 1 {
            self.slots[id as usize].0 -= 1;
        } else if let Some(version) = self.take(id).version {
            self.versions.release(version);
        }
    }

    /// Gives up one handle for the branch itself, or a copy if there are other handles.
    #[inline(always)]
    fn take(&mut self, id: BranchId) -> Parked {
        let (handles, slot) = &mut self.slots[id as usize];
        *handles -= 1;
        let parked = if *handles == 0 { slot.take() } else { slot.clone() };
        let parked = parked.expect("a handle keeps its slot full");
        if *handles == 0 {
            self.free.push(id);
        } else if let Some(version) = parked.version {
            self.versions.retain(version);
        }
        parked
    }

    /// A branch that runs the frames of `rest` with the bindings of `solution`.
    pub(super) fn join(&mut self, solution: BranchId, rest: BranchId) -> BranchId {
        let (mut branch, rest) = (self.take(solution), self.take(rest));
        (branch.call.code, branch.call.cont) = (rest.call.code, rest.call.cont);
        self.insert(branch)
    }

    pub(super) fn trace(&mut self, tracer: &mut impl Tracer) {
        self.versions.trace(tracer);
        for parked in self.slots.iter_mut().filter_map(|slot| slot.1.as_mut()) {
            parked.call.trace(tracer);
            if let Some(region) = &mut parked.region {
                super::memory::trace_choices(&mut region.choices, region.innermost, &mut region.trail, tracer);
                region.filling.trace(tracer);
            }
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        buffer(size_of_val(&self.slots[..])) + self.versions.bytes()
    }
}

impl Machine {
    /// Makes an alternative a branch of its own, with the changes before `mark` on the trail.
    #[inline(never)]
    pub(super) fn fork(&mut self, call: &Call, mark: usize) {
        let version = Some(self.branches.versions.seal(&mut self.heap.trail, mark, self.floor));
        let id = self.branches.insert(Parked {
            call: *call,
            version,
            tables: self.tables.complete.clone(),
            // Outside a region there can only be the iteration that this alternative continues.
            iterations: std::mem::take(&mut self.iterations),
            retry: true,
            region: None,
        });
        self.branches.forks.push((self.steps(), id));
        self.floor = self.top();
        self.heap.boundary = self.floor;
        if self.branches.forks.len() >= FORKS_PER_RUN {
            self.allow_no_more_steps();
        }
        if self.session.listener.is_some() {
            self.trace_fork();
        }
    }

    /// Stores the running branch, which is about to enter `code`.
    #[inline]
    pub(super) fn park(&mut self, code: Next) -> BranchId {
        let call = self.call_from_registers(code);
        let region = (self.region != 0).then(|| self.park_region());
        let mark = self.trail.len();
        let version = Some(self.branches.versions.seal(&mut self.heap.trail, mark, self.floor));
        self.branches.insert(Parked {
            call,
            version,
            tables: std::mem::take(&mut self.tables.complete),
            iterations: std::mem::take(&mut self.iterations),
            retry: false,
            region,
        })
    }

    #[cold]
    fn park_region(&mut self) -> Box<Region> {
        swap(&mut self.heap.cells, self.heap.trail.iter_mut().rev());
        let mut lease = self.lease();
        lease.set(
            size_of::<Region>()
                + self.choices.capacity() * size_of::<Choice>()
                + self.trail.capacity() * size_of::<Change>(),
        );
        Box::new(Region {
            choices: std::mem::take(&mut self.choices),
            trail: std::mem::take(&mut self.heap.trail),
            innermost: std::mem::take(&mut self.region),
            bags: std::mem::take(&mut self.bags),
            filling: std::mem::take(&mut self.tables.filling),
            _lease: lease,
        })
    }

    /// Stores the continuation by itself, as the rest of a conjunction, and empties it.
    pub(super) fn park_rest(&mut self) -> BranchId {
        let call = Call { code: self.proceed(), args: [Word::NIL; 4], cont: self.cont, env: Word::NIL };
        self.cont = super::query::HALT;
        let (tables, iterations) = Default::default();
        self.branches.insert(Parked { call, version: None, tables, iterations, retry: false, region: None })
    }

    /// Takes up a parked branch, using up a handle, and returns the code that it goes on at.
    #[inline]
    pub(super) fn unpark(&mut self, id: BranchId) -> Next {
        let parked = self.branches.take(id);
        if let Some(version) = parked.version {
            self.branches.versions.switch(&mut self.heap.cells, version);
        }
        (self.tables.complete, self.iterations) = (parked.tables, parked.iterations);
        if let Some(region) = parked.region {
            let Region { choices, trail, innermost, bags, filling, .. } = *region;
            (self.choices, self.heap.trail, self.region, self.bags, self.tables.filling) =
                (choices, trail, innermost, bags, filling);
            swap(&mut self.heap.cells, self.heap.trail.iter_mut());
        }
        self.floor = self.top();
        self.heap.boundary = self.floor;
        let code = self.restore(&parked.call);
        if parked.retry && self.session.listener.is_some() {
            self.trace_retry();
        }
        code
    }

    /// Takes back all that the running branch did since it last shared anything.
    #[inline]
    pub(super) fn abandon_branch(&mut self) {
        self.heap.undo(0);
        self.heap.cells.free_from(self.floor);
        self.iterations.end_from(0);
        if self.region != 0 {
            self.park_region();
        }
    }
}
