//! Branches that are not running: parking them, and taking them up again.

use super::versions::{VersionId, Versions, swap};
use crate::budget::{Lease, buffer};
use crate::heap::collect::Tracer;
use crate::heap::{Change, Word};
use crate::machine::Machine;
use crate::machine::builtin::weight::Weight;
use crate::machine::builtin::{Bags, Iterations};
use crate::machine::code::Next;
use crate::machine::control::{Call, Control, HALT};
use crate::machine::tabling::{Filling, TableSet};

pub(super) type BranchId = u32;

/// A run pauses at the first step after this many forks, and after fewer when its fuel runs out. Running further
/// ahead saves parking the branch, but makes siblings before the search needs them.
const FORKS_PER_RUN: usize = 2;

#[derive(Clone)]
pub(super) struct Parked {
    pub(super) call: Call,
    /// `None` for the rest of a conjunction, which runs with the bindings of each solution.
    pub(super) version: Option<VersionId>,
    tables: TableSet,
    pub(super) iterations: Iterations,
    /// It is the alternative of a fork, which a trace shows as a redo.
    retry: bool,
    pub(super) region: Option<Box<ParkedRegion>>,
}

impl Parked {
    /// One with no tables and no iterations.
    pub(super) fn bare(call: Call, version: Option<VersionId>) -> Self {
        let (tables, iterations) = Default::default();
        Self { call, version, tables, iterations, retry: false, region: None }
    }
}

/// The depth-first search of a branch that was parked inside a region, or while it backtracked in place.
#[derive(Clone)]
pub(super) struct ParkedRegion {
    control: Control,
    /// Undone: each entry holds the new value.
    trail: Vec<Change>,
    bags: Bags,
    filling: Filling,
    _lease: Lease,
}

#[derive(Default)]
pub(in crate::machine) struct Branches {
    /// Each with the number of handles to it.
    pub(super) slots: Vec<(u32, Option<Parked>)>,
    free: Vec<BranchId>,
    pub(super) versions: Versions,
    /// The alternatives made in this run, oldest first, each with the steps taken before it.
    pub(super) forks: Vec<(u64, BranchId)>,
}

impl Branches {
    pub(in crate::machine) fn reset(&mut self) {
        self.slots.clear();
        self.free.clear();
        self.forks.clear();
        self.versions.reset();
    }

    pub(in crate::machine) fn is_empty(&self) -> bool {
        self.slots.len() == self.free.len()
    }

    pub(in crate::machine) fn has_forked(&self) -> bool {
        !self.forks.is_empty()
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, parked: Parked) -> BranchId {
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

    /// Shortens the history of the running branch, before a collection.
    pub(in crate::machine) fn compress(&mut self) {
        self.versions.compress();
    }

    pub(in crate::machine) fn trace(&mut self, tracer: &mut impl Tracer) {
        self.versions.trace(tracer);
        for parked in self.slots.iter_mut().filter_map(|slot| slot.1.as_mut()) {
            parked.call.trace(tracer);
            if let Some(region) = &mut parked.region {
                region.control.trace(tracer);
                region.trail.iter_mut().for_each(|change| tracer.change(change));
                region.filling.trace(tracer);
            }
        }
    }

    #[inline]
    pub(in crate::machine) fn bytes(&self) -> usize {
        buffer(size_of_val(&self.slots[..])) + self.versions.bytes()
    }
}

impl Machine {
    /// Makes an alternative a branch of its own, with the changes before `mark` on the trail.
    #[inline(never)]
    pub(in crate::machine) fn fork(&mut self, call: &Call, mark: usize) {
        debug_assert_eq!(self.control.height(), 0, "outside a region, every alternative is a branch");
        let version = Some(self.branches.versions.seal(&mut self.heap.trail, mark, self.floor));
        let id = self.branches.insert(Parked {
            call: *call,
            version,
            tables: self.tables.completed().clone(),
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
        } else {
            self.allow_no_more_fuel();
        }
        if self.session.listener.is_some() {
            self.trace_fork();
        }
    }

    /// Stores the running branch, which is about to enter `code`.
    #[inline]
    pub(super) fn park(&mut self, code: Next) -> BranchId {
        let call = self.call_from_registers(code);
        let region = (self.control.height() > 0).then(|| self.park_region());
        let mark = self.trail.len();
        let version = Some(self.branches.versions.seal(&mut self.heap.trail, mark, self.floor));
        self.branches.insert(Parked {
            call,
            version,
            tables: self.tables.replace_completed(TableSet::default()),
            iterations: std::mem::take(&mut self.iterations),
            retry: false,
            region,
        })
    }

    /// What a branch gains inside a region may be taken back, so that counts only after the region.
    pub(super) fn weight_of(&self, id: BranchId) -> Weight {
        let Some(parked) = &self.branches.slots[id as usize].1 else { return Weight::default() };
        self.weight_in(parked.region.as_ref().map_or(parked.call.env, |region| region.control.choice(0).call.env))
    }

    /// Empties the trail as parking would. What no other branch can reach is then no root of a collection.
    pub(in crate::machine) fn settle_branch(&mut self) {
        let mark = self.trail.len();
        let version = self.branches.versions.seal(&mut self.heap.trail, mark, self.floor);
        self.branches.versions.release(version);
        self.floor = self.top();
        self.heap.boundary = self.floor;
    }

    #[cold]
    fn park_region(&mut self) -> Box<ParkedRegion> {
        swap(&mut self.heap.cells, self.heap.trail.iter_mut().rev());
        let mut lease = self.lease();
        lease.set(
            size_of::<ParkedRegion>() + self.control.allocated_bytes() + self.trail.capacity() * size_of::<Change>(),
        );
        Box::new(ParkedRegion {
            control: self.control.take(),
            trail: std::mem::take(&mut self.heap.trail),
            bags: std::mem::take(&mut self.bags),
            filling: self.tables.replace_filling(Filling::default()),
            _lease: lease,
        })
    }

    /// Stores the continuation by itself, as the rest of a conjunction, and empties it.
    pub(super) fn park_rest(&mut self) -> BranchId {
        let call = Call { code: self.proceed(), args: [Word::NIL; 4], cont: self.cont, env: Word::NIL };
        self.cont = HALT;
        self.branches.insert(Parked::bare(call, None))
    }

    /// Takes up a parked branch, using up a handle, and returns the code that it goes on at.
    #[inline(always)]
    pub(super) fn unpark(&mut self, id: BranchId) -> Next {
        debug_assert!(self.trail.is_empty() && self.control.height() == 0, "one branch runs at a time");
        let parked = self.branches.take(id);
        if let Some(version) = parked.version {
            self.branches.versions.switch(&mut self.heap.cells, version);
        }
        self.tables.replace_completed(parked.tables);
        self.iterations = parked.iterations;
        if let Some(region) = parked.region {
            let ParkedRegion { control, trail, bags, filling, .. } = *region;
            (self.control, self.heap.trail, self.bags) = (control, trail, bags);
            self.tables.replace_filling(filling);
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
        if self.control.is_in_region() {
            self.park_region();
        }
    }
}
