//! What all the branches of one search share.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::budget::{Budget, Lease};
use crate::error::Error;
use crate::machine::branch::thread::Activity;
use crate::trace::Listener;

/// What one branch costs a strategy to hold. Each holds the run, so the `Rc` counts them.
const BRANCH_BYTES: usize = 144;

pub(crate) struct Run {
    pub(crate) budget: Rc<Budget>,
    pub(crate) listener: RefCell<Option<Listener>>,
    /// That of the answer read last.
    pub(crate) answer_cost: Cell<u64>,
    pub(super) activity: Cell<Activity>,
    branches: RefCell<Lease>,
    polls: Cell<u32>,
}

impl Run {
    pub(crate) fn new() -> Rc<Self> {
        let budget = Budget::new();
        let branches = RefCell::new(Lease::new(&budget));
        let (listener, answer_cost, activity, polls) = Default::default();
        Rc::new(Self { budget, listener, answer_cost, activity, branches, polls })
    }

    /// Ends the whole search with a limit's error.
    #[cold]
    pub(crate) fn trip(&self, error: Error) -> Error {
        self.budget.trip(self.activity.get().blame(error))
    }

    /// A limit ends the search at once. Any other error waits its turn among the answers.
    pub(super) fn note_error(&self, error: Error) -> Error {
        if error.is_limit() { self.trip(error) } else { error }
    }

    /// Spends `steps`, and checks the other limits.
    #[inline]
    pub(crate) fn charge(self: &Rc<Self>, steps: u64) -> Result<(), Error> {
        if let Some(error) = self.budget.tripped() {
            return Err(error.clone());
        }
        self.polls.set(self.polls.get().wrapping_add(1));
        if steps > 0 {
            self.budget.spend(steps).map_err(|error| self.trip(error))?;
        }
        if self.polls.get().is_multiple_of(16) { self.check() } else { Ok(()) }
    }

    pub(crate) fn check(self: &Rc<Self>) -> Result<(), Error> {
        self.branches.borrow_mut().set(Rc::strong_count(self) * BRANCH_BYTES);
        self.budget.check(0).map_err(|error| self.trip(error))
    }
}
