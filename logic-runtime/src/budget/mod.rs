//! The limits of one run, and what it has spent.

mod slice;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use self::slice::Slice;
use crate::error::{Error, ErrorKind};

pub(crate) const DEFAULT_MEMORY: usize = 1 << 30;
/// Shallow enough that dropping a converted value fits on a 256 KiB stack in a debug build.
pub(crate) const DEFAULT_DEPTH: usize = 2_000;
const MAX_NESTING: usize = 32;

/// What a growable buffer that holds `bytes` is counted as. The process has touched about `bytes`
/// of it, and has allocated three times that while it moves to a larger place. Both must be within
/// a factor of two of the count.
#[inline]
pub(crate) const fn buffer(bytes: usize) -> usize {
    bytes + bytes / 2 + bytes / 8
}

/// Shared by every branch and machine of a run.
pub(crate) struct Budget {
    pub(crate) max_steps: Cell<u64>,
    pub(crate) max_memory: Cell<usize>,
    pub(crate) max_depth: Cell<usize>,
    pub(crate) timeout: Cell<Option<Duration>>,
    pub(crate) cancel: RefCell<Option<Arc<AtomicBool>>>,
    /// Set when the reader of a spawned or parallel query is gone.
    pub(crate) abandoned: OnceCell<Arc<AtomicBool>>,
    pub(crate) slice: Slice,
    began: OnceCell<Instant>,
    steps: Cell<u64>,
    held: Cell<usize>,
    /// The size of the answer read last, for whoever keeps it.
    pub(crate) answer_bytes: Cell<usize>,
    /// The run is one query whose answers are only counted, so they are not built.
    pub(crate) only_counts: Cell<bool>,
    /// The run is one query, and its reader would drop so many more answers. A machine may take them off this instead.
    pub(crate) unwanted: Cell<usize>,
    /// The run that this one is an operand of, whose limits hold too.
    parent: OnceCell<Rc<Budget>>,
    /// The limit that was met. It ends every branch.
    tripped: OnceCell<Error>,
}

impl Budget {
    pub(crate) fn new() -> Rc<Self> {
        Rc::new(Self {
            max_steps: Cell::new(u64::MAX),
            max_memory: Cell::new(DEFAULT_MEMORY),
            max_depth: Cell::new(DEFAULT_DEPTH),
            timeout: Cell::new(None),
            cancel: RefCell::new(None),
            abandoned: OnceCell::new(),
            slice: Slice::default(),
            began: OnceCell::new(),
            steps: Cell::new(0),
            held: Cell::new(0),
            answer_bytes: Cell::new(0),
            only_counts: Cell::new(false),
            unwanted: Cell::new(0),
            parent: OnceCell::new(),
            tripped: OnceCell::new(),
        })
    }

    fn lineage(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Self>> {
        std::iter::successors(Some(self), |budget| budget.parent.get())
    }

    /// Puts this run under the limits of `parent` too.
    pub(crate) fn nest_in(&self, parent: &Rc<Self>) -> Result<(), Error> {
        // Each level is a nested call on the native stack.
        if parent.lineage().count() >= MAX_NESTING {
            let message = format!(
                "more than {MAX_NESTING} nested operands have their own limits or `distinct()`; apply those to the whole search"
            );
            return Err(Error::new(ErrorKind::DepthLimit, message));
        }
        if self.parent.set(parent.clone()).is_ok() {
            parent.lineage().for_each(|budget| budget.held.set(budget.held.get() + self.held.get()));
        }
        Ok(())
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    pub(crate) fn steps_left(self: &Rc<Self>) -> u64 {
        self.lineage()
            .fold(u64::MAX, |left, budget| left.min(budget.max_steps.get().saturating_sub(budget.steps.get())))
    }

    /// Spends `steps`, or all that are left if they are fewer.
    pub(crate) fn spend(self: &Rc<Self>, steps: u64) -> Result<(), Error> {
        let paid = steps.min(self.steps_left());
        self.lineage().for_each(|budget| budget.steps.set(budget.steps.get() + paid));
        if paid == steps { Ok(()) } else { Err(self.out_of_steps()) }
    }

    /// Takes back one step, which is about to be spent a second time.
    pub(crate) fn refund(self: &Rc<Self>) {
        self.lineage().for_each(|budget| budget.steps.set(budget.steps.get().saturating_sub(1)));
    }

    pub(crate) fn out_of_steps(self: &Rc<Self>) -> Error {
        let spent = self.lineage().find(|budget| budget.steps.get() >= budget.max_steps.get());
        let limit = spent.unwrap_or(self).max_steps.get();
        Error::new(ErrorKind::StepLimit, format!("the limit of {limit} steps was reached; raise it with `max_steps`"))
    }

    fn own_memory_left(&self) -> usize {
        self.max_memory.get().saturating_sub(self.held.get())
    }

    pub(crate) fn memory_left(self: &Rc<Self>) -> usize {
        self.lineage().fold(usize::MAX, |left, budget| left.min(budget.own_memory_left()))
    }

    pub(crate) fn is_half_full(self: &Rc<Self>) -> bool {
        self.lineage().any(|budget| budget.held.get() > budget.max_memory.get() / 2)
    }

    pub(crate) fn out_of_memory(self: &Rc<Self>) -> Error {
        let limit = self.lineage().min_by_key(|budget| budget.own_memory_left()).unwrap_or(self).max_memory.get();
        Error::new(
            ErrorKind::MemoryLimit,
            format!("the memory limit of {limit} bytes was reached; raise it with `max_memory`"),
        )
    }

    /// Checks the clock and the cancel flag, and that `extra` more bytes would fit.
    pub(crate) fn check(self: &Rc<Self>, extra: usize) -> Result<(), Error> {
        if self.memory_left() <= extra {
            return Err(self.out_of_memory());
        }
        self.check_time()
    }

    /// Notes that some time may have passed. True if the machine is to pause.
    #[inline]
    pub(crate) fn ends_slice(&self) -> bool {
        self.slice.has_begun() && {
            self.slice.tick(self.held.get());
            self.slice.is_over()
        }
    }

    /// False only if `check_time` is sure to pass, and no slice to end. It is cheaper than `is_timed`.
    #[inline]
    pub(crate) fn may_be_timed(&self) -> bool {
        self.has_own_clock() || self.parent.get().is_some() || self.slice.has_begun()
    }

    #[inline]
    fn has_own_clock(&self) -> bool {
        self.timeout.get().is_some() || self.cancel.borrow().is_some() || self.abandoned.get().is_some()
    }

    pub(crate) fn is_timed(self: &Rc<Self>) -> bool {
        self.lineage().any(|budget| budget.has_own_clock())
    }

    pub(crate) fn check_time(self: &Rc<Self>) -> Result<(), Error> {
        for budget in self.lineage() {
            let is_set = |flag: &Arc<AtomicBool>| flag.load(Ordering::Relaxed);
            if budget.cancel.borrow().as_ref().is_some_and(is_set) || budget.abandoned.get().is_some_and(is_set) {
                return Err(Error::new(ErrorKind::Cancelled, "the flag given to `cancel_on` was set"));
            }
            if let Some(limit) = budget.timeout.get()
                && budget.began.get_or_init(Instant::now).elapsed() >= limit
            {
                let message = format!("the time limit of {limit:?} was reached; raise it with `timeout`");
                return Err(Error::new(ErrorKind::Timeout, message));
            }
        }
        Ok(())
    }

    /// Ends the whole run with `error`, unless it has ended already. Returns the first error.
    pub(crate) fn trip(&self, error: Error) -> Error {
        self.tripped.get_or_init(|| error).clone()
    }

    pub(crate) fn tripped(&self) -> Option<&Error> {
        self.tripped.get()
    }
}

/// What the threads of a parallel run tell each other.
#[cfg(feature = "parallel")]
impl Budget {
    pub(crate) fn is_nested(&self) -> bool {
        self.parent.get().is_some()
    }

    pub(crate) fn held(&self) -> usize {
        self.held.get()
    }

    pub(crate) fn set_steps(&self, steps: u64) {
        self.steps.set(steps);
    }
}

/// Bytes counted against a budget for as long as this lives.
pub(crate) struct Lease {
    budget: Rc<Budget>,
    bytes: usize,
}

impl Lease {
    pub(crate) fn new(budget: &Rc<Budget>) -> Self {
        Self { budget: budget.clone(), bytes: 0 }
    }

    pub(crate) fn set(&mut self, bytes: usize) {
        for budget in self.budget.lineage() {
            budget.held.set(budget.held.get() - self.bytes + bytes);
        }
        self.bytes = bytes;
    }

    pub(crate) fn add(&mut self, bytes: usize) {
        self.set(self.bytes + bytes);
    }
}

impl Clone for Lease {
    fn clone(&self) -> Self {
        let mut lease = Self::new(&self.budget);
        lease.set(self.bytes);
        lease
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.set(0);
    }
}
