//! What the search sees of the machine: a query run in place, or branches to run one by one.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::fork::BranchId;
use crate::budget::Budget;
use crate::error::Error;
use crate::machine::builtin::weight::Weight;
use crate::machine::code::Next;
use crate::machine::control::{FAIL, FAILED, SOLVED};
use crate::machine::pool::Pooled;
use crate::machine::query::Query;
use crate::machine::run::Stop;
use crate::machine::{Branching, Machine};
use crate::site::Site;
use crate::trace::Listener;

/// The most steps of an in-place search between two reports to its reader.
pub(crate) const STRETCH: u64 = 1 << 16;

/// A query that is searched depth-first by backtracking.
pub(crate) struct InPlace {
    pub(super) machine: Pooled,
    pub(super) next: Next,
}

/// What a stretch of an in-place search came to.
pub(crate) enum Progress<A = Box<dyn Any>> {
    Answer(A),
    Searching,
    Exhausted,
}

impl InPlace {
    pub(crate) fn new(query: &Rc<Query>, budget: &Rc<Budget>, listener: Option<Listener>) -> Self {
        let mut machine = Pooled::new();
        Self { next: machine.get().start(query, budget, listener, Branching::InPlace), machine }
    }

    pub(crate) fn advance(&mut self, budget: &Rc<Budget>) -> Result<Progress, Error> {
        self.advance_by(budget, STRETCH, Machine::read_answer)
    }

    /// Runs for at most so many `steps`. An answer goes to `read`.
    #[inline]
    pub(super) fn advance_by<A>(
        &mut self,
        budget: &Rc<Budget>,
        steps: u64,
        read: impl FnOnce(&mut Machine) -> Result<A, Error>,
    ) -> Result<Progress<A>, Error> {
        let (machine, allowed) = (self.machine.get(), budget.steps_left().min(steps));
        let stop = machine.run(self.next, allowed);
        machine.pay_for_run(&stop)?;
        match stop {
            Stop::Failed => Ok(Progress::Exhausted),
            Stop::Error(error) => {
                self.next = &FAILED;
                Err(error)
            }
            Stop::Solved => {
                self.next = &FAIL;
                read(machine).map(Progress::Answer)
            }
            Stop::Paused(code) | Stop::Split(code) if allowed == 0 => Err(machine.place(budget.out_of_steps(), code)),
            Stop::Paused(code) | Stop::Split(code) => {
                self.next = code;
                Ok(Progress::Searching)
            }
        }
    }
}

/// A handle to a parked branch, or to the rest of a conjunction.
pub(crate) struct Thread {
    machine: Rc<RefCell<Pooled>>,
    /// `None` once the handle is used up.
    id: Option<BranchId>,
}

/// How a run of one branch ended.
pub(crate) enum End {
    Failed,
    Solved(Thread),
    Paused(Thread),
    /// The first goal of a conjunction, and the rest.
    Split(Thread, Thread),
    Error(Error),
}

/// What was running, for the message if a limit is met.
#[derive(Clone, Copy, Default)]
pub(crate) struct Activity {
    /// The latest of the user's relations that can call itself.
    recursion: Option<&'static Site>,
    site: Option<&'static Site>,
    table: Option<&'static Site>,
}

impl Activity {
    /// The library's sites mean nothing to a user.
    #[inline]
    fn note(&mut self, site: Option<&'static Site>) {
        if let Some(own) = site.filter(|site| !site.is_in_library()) {
            self.site = site;
            self.recursion = if own.is_recursive { site } else { self.recursion };
        }
    }

    pub(crate) fn blame(self, error: Error) -> Error {
        error.in_recursion(self.recursion, false).at(self.site).in_table(self.table)
    }
}

impl Thread {
    pub(crate) fn new(
        query: &Rc<Query>,
        budget: &Rc<Budget>,
        listener: Option<Listener>,
        branching: Branching,
    ) -> Self {
        let mut machine = Pooled::new();
        let code = machine.get().start(query, budget, listener, branching);
        let id = Some(machine.get().park(code));
        Self { machine: Rc::new(RefCell::new(machine)), id }
    }

    pub(crate) fn use_up(&mut self) -> BranchId {
        self.id.take().expect("only methods that consume the handle use it up")
    }

    /// Runs the branch for at most `allowed` steps, which are not yet charged to the budget.
    ///
    /// Each alternative is given to `fork`, oldest first, with the steps taken before it.
    #[inline]
    pub(crate) fn run(mut self, allowed: u64, activity: &mut Activity, mut fork: impl FnMut(u64, Self)) -> (u64, End) {
        let id = self.use_up();
        let handle = |id| Self { machine: self.machine.clone(), id: Some(id) };
        let mut pooled = self.machine.borrow_mut();
        let machine = pooled.get();
        let code = machine.unpark(id);
        activity.note(code.site);
        // A trace shows what happens when it happens, so a traced branch does not run ahead.
        let stop = machine.run(code, if machine.session.listener.is_some() { 1 } else { allowed });
        if let Stop::Paused(code) = stop {
            activity.note(code.site.or_else(|| machine.running(code)));
            activity.table = machine.tables.innermost();
        }
        let end = match stop {
            Stop::Paused(code) => End::Paused(handle(machine.park(code))),
            Stop::Solved => End::Solved(handle(machine.park(&SOLVED))),
            Stop::Split(code) => {
                let rest = handle(machine.park_rest());
                End::Split(handle(machine.park(code)), rest)
            }
            Stop::Failed => {
                machine.abandon_branch();
                End::Failed
            }
            Stop::Error(error) => {
                machine.abandon_branch();
                machine.woken.clear();
                End::Error(error)
            }
        };
        machine.branches.forks.iter().for_each(|&(steps, id)| fork(steps, handle(id)));
        machine.branches.forks.clear();
        (machine.steps(), end)
    }

    pub(crate) fn weight(&self) -> Weight {
        let mut pooled = self.machine.borrow_mut();
        let machine = pooled.get();
        self.id.filter(|_| machine.branching.keeps_weights()).map_or(Weight::default(), |id| machine.weight_of(id))
    }

    /// Goes on from this solution of a conjunction's first goal with its `rest`.
    pub(crate) fn then(mut self, mut rest: Self) -> Option<Self> {
        if !Rc::ptr_eq(&self.machine, &rest.machine) {
            return None;
        }
        let (solution, rest) = (self.use_up(), rest.use_up());
        let id = self.machine.borrow_mut().get().branches.join(solution, rest);
        self.id = Some(id);
        Some(self)
    }

    /// The answer of a solved branch.
    pub(crate) fn answer(mut self) -> Result<Box<dyn Any>, Error> {
        let id = self.use_up();
        let mut pooled = self.machine.borrow_mut();
        let machine = pooled.get();
        machine.unpark(id);
        let answer = machine.read_answer();
        machine.abandon_branch();
        answer
    }
}

impl Clone for Thread {
    fn clone(&self) -> Self {
        if let Some(id) = self.id {
            self.machine.borrow_mut().get().branches.retain(id);
        }
        Self { machine: self.machine.clone(), id: self.id }
    }
}

impl Drop for Thread {
    #[inline]
    fn drop(&mut self) {
        // The machine is busy only while a panic unwinds through it, and is dropped soon after.
        if let Some(id) = self.id
            && let Ok(mut pooled) = self.machine.try_borrow_mut()
        {
            pooled.get().branches.release(id);
        }
    }
}
