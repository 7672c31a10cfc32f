//! The trampoline, and all that interrupts it.

use std::ops::ControlFlow::{self, Break, Continue};

use super::code::{Code, Next, Role};
use super::control::{FAILED, SOLVED};
use super::{Branching, Machine};
use crate::error::Error;

/// Steps between checks of the clock and of memory.
const POLL_INTERVAL: u64 = 1024;
/// Fewer for a run that can time out or be cancelled: one step may return through many frames.
const TIMED_POLL_INTERVAL: u64 = 128;

/// Why the machine stopped.
pub(super) enum Stop {
    Failed,
    Solved,
    /// It has used its steps or has forked, and would go on at this code.
    Paused(Next),
    /// This code is the first goal of a conjunction, and the continuation is the rest.
    Split(Next),
    Error(Error),
}

/// Counts the steps of one run. Compiled code only counts down the heap's fuel.
#[derive(Default)]
pub(super) struct Meter {
    allowed: u64,
    /// Steps handed out as fuel so far.
    issued: u64,
    /// Its slice is over, so it looks at every jump for a place to pause.
    is_winding_down: bool,
}

impl Machine {
    /// Runs from `code` for at most `allowed` steps.
    #[inline(always)]
    pub(super) fn run(&mut self, mut code: Next, allowed: u64) -> Stop {
        self.meter = Meter { allowed, ..Meter::default() };
        self.refuel();
        if self.watchful || self.memory_is_due() || !self.woken.is_empty() || self.fault.is_some() {
            self.alert();
        }
        loop {
            if self.heap.fuel >= code.cost {
                self.heap.fuel -= code.cost;
            } else {
                match self.interrupt(code) {
                    Continue(next) => code = next,
                    Break(stop) => return stop,
                }
            }
            code = (code.run)(self, code.label);
        }
    }

    fn refuel(&mut self) {
        let mut fuel = (self.meter.allowed - self.meter.issued).min(POLL_INTERVAL);
        if fuel > TIMED_POLL_INTERVAL && self.budget().is_timed() {
            fuel = TIMED_POLL_INTERVAL;
        }
        let has_run = self.meter.issued > 0;
        self.meter.issued += fuel;
        self.heap.fuel = fuel as i64;
        if has_run && self.budget().ends_slice() {
            self.wind_down();
        }
    }

    /// The steps taken since `run` began.
    #[inline]
    pub(super) fn steps(&self) -> u64 {
        // On entering direct code a step is taken back, which an earlier run may have paid for.
        self.meter.issued.saturating_sub(self.heap.real_fuel() as u64)
    }

    /// Charges the budget with the run that has ended at `stop`. Only steps spent apart can make it fall short.
    #[inline]
    pub(super) fn pay_for_run(&mut self, stop: &Stop) -> Result<(), Error> {
        self.budget().spend(self.steps()).map_err(|error| match *stop {
            Stop::Error(ref met) if met.is_limit() => met.clone(),
            Stop::Paused(code) | Stop::Split(code) => self.place(error, code),
            _ => self.place(error, &FAILED),
        })
    }

    /// Spends steps that count against the limit, but are no part of this branch's cost.
    pub(super) fn spend_apart(&mut self, steps: u64) -> Result<(), Error> {
        self.budget().spend(steps)?;
        self.meter.allowed = self.meter.allowed.min(self.budget().steps_left()).max(self.meter.issued);
        Ok(())
    }

    /// Does what the trampoline does when the fuel has run out. False if only the trampoline can go on.
    #[cold]
    pub(super) fn refuel_in_place(&mut self) -> bool {
        let may_go_on = self.heap.fuel == 0
            && self.meter.issued < self.meter.allowed
            && !self.needs_collection()
            && self.heap.within_limits(0);
        if may_go_on {
            self.refuel();
        }
        may_go_on && !self.meter.is_winding_down
    }

    /// Makes this run pause when the fuel that it has is used.
    #[inline]
    pub(super) fn allow_no_more_fuel(&mut self) {
        self.meter.allowed = self.meter.issued;
    }

    /// Makes this run pause at its next step.
    pub(super) fn allow_no_more_steps(&mut self) {
        let steps = self.steps();
        self.heap.fuel -= self.heap.real_fuel();
        (self.meter.allowed, self.meter.issued) = (steps, steps);
    }

    /// Makes this run pause as soon as it has an alternative to give away, and after one more step in any case.
    ///
    /// The next step is no good place for that: in a loop over elements, it comes just when the choice point is off the stack.
    #[cold]
    pub(super) fn wind_down(&mut self) {
        let steps = self.steps();
        let allowed = self.meter.allowed.min(steps + 1);
        self.heap.fuel += (allowed - steps) as i64 - self.heap.real_fuel();
        self.meter = Meter { allowed, issued: allowed, is_winding_down: true };
        self.alert();
    }

    /// Deals with whatever keeps `code` from running, and pays for the code that it returns.
    #[inline(never)]
    fn interrupt(&mut self, mut code: Next) -> ControlFlow<Stop, Next> {
        let alerted = !self.calm();
        self.heap.clear_alert();
        if alerted || code.role != Role::Stop {
            if self.fault.is_some() {
                code = self.absorb_fault().unwrap_or(code);
                self.heap.clear_alert();
            }
            self.stop_at_fault(code)?;
            self.note_clause();
            if !self.woken.is_empty() {
                code = self.wake_goals(code);
            }
            self.manage_memory(code);
            self.stop_at_fault(code)?;
        }
        if code.is(&FAILED) {
            return Break(Stop::Failed);
        }
        if code.is(&SOLVED) {
            return Break(Stop::Solved);
        }
        if self.meter.is_winding_down && self.control.has_alternative() {
            return Break(Stop::Paused(code));
        }
        if matches!(self.branching, Branching::Unrolling | Branching::Splitting | Branching::Replaying) {
            if self.branches.has_forked() {
                return Break(Stop::Paused(code));
            }
            if self.branching != Branching::Unrolling
                && !self.control.is_in_region()
                && code.role != Role::Return
                && !self.is_last_goal()
            {
                return Break(Stop::Split(code));
            }
        }
        if self.heap.fuel < code.cost {
            if self.meter.issued == self.meter.allowed {
                return Break(Stop::Paused(code));
            }
            self.heap.within_limits(0);
            self.stop_at_fault(code)?;
            self.refuel();
        }
        self.heap.fuel -= code.cost;
        if self.watchful {
            self.observe(code);
        }
        if self.watchful || self.meter.is_winding_down {
            self.alert();
        }
        Continue(code)
    }

    #[inline]
    fn stop_at_fault(&mut self, code: Next) -> ControlFlow<Stop> {
        match self.heap.fault.take() {
            Some(error) => Break(Stop::Error(self.place(error, code))),
            None => Continue(()),
        }
    }

    /// Ends the branch with an error.
    #[cold]
    pub(super) fn throw(&mut self, error: Error) -> Next {
        self.raise(error);
        &FAILED
    }
}

impl Machine {
    /// Pays for a call made without the trampoline. False if the trampoline must make it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step(&mut self) -> bool {
        let paid = self.heap.fuel > 0;
        if paid {
            self.heap.fuel -= 1;
        }
        paid
    }

    /// The label of `next`, once paid for, if it is one of `own` and may bypass the trampoline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stay(&mut self, next: Next, own: &'static [Code]) -> Option<u32> {
        let stays = own.as_ptr_range().contains(&std::ptr::from_ref(next)) && self.heap.fuel >= next.cost;
        stays.then(|| {
            self.heap.fuel -= next.cost;
            next.label
        })
    }

    /// Whether a jump that is no step may bypass the trampoline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn calm(&self) -> bool {
        self.heap.fuel >= 0
    }

    /// Counts an alternative that takes no step, since those can multiply too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count_alternative(&mut self) {
        self.heap.tick(0);
    }
}
