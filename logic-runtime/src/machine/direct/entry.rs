//! Entering direct code from the general code, staying in it, and leaving it.

use super::Trial;
use super::stack::StackEnd;
use crate::heap::{Word, flag};
use crate::machine::Machine;
use crate::machine::code::Next;
use crate::machine::signal::{Rest, Signal};
use crate::machine::suspend::Need;

/// Direct code that hands over after fewer steps was not worth entering.
const WORTHWHILE_STEPS: u64 = 32;

/// How many cells each step pays a walk over.
const CELLS_PER_STEP: usize = 8;

/// Calls the direct code that fits these arguments, if some does. Code that searches needs a `Rest`.
pub type Door = fn(&mut Machine, &[Word], Option<Rest<'_>>) -> Option<Signal>;

/// The state of the general code that entered direct code.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    code: Next,
    pub(super) cont: Word,
    pub(super) env: Word,
    pub(super) bags: usize,
    steps: u64,
}

impl Machine {
    /// Whether it is worth seeing if this call of `code` fits its direct code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tries_direct(&mut self, code: Next) -> bool {
        match self.direct.obstacles.trial() {
            Trial::Usual | Trial::NoTableShortcuts => !self.direct.backoff.skips(code),
            Trial::Off => false,
            Trial::HandOverEvery(_) => true,
        }
    }

    /// As `tries_direct`, where all that code searches. Among forks, it cannot run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tries_search(&mut self, code: Next) -> bool {
        !self.control.is_forking() && self.tries_direct(code)
    }

    /// Runs direct code in place of `code`, and returns where to go on. `None` if the general code must run.
    #[inline(never)]
    pub fn run_direct(&mut self, code: Next, door: Door, args: &[Word]) -> Option<Next> {
        // What direct code has just handed over, it would hand over again.
        if self.direct.unwinding.take_handed_over() || !self.calm() {
            return None;
        }
        let (entry, mut rest) = (self.enter_direct(code), Self::answer_to_machine);
        let rest: Option<Rest<'_>> = if self.control.is_forking() { None } else { Some(&mut rest) };
        let signal = door(self, args, rest);
        self.leave_direct(&entry, signal)
    }

    /// Whether `holes` are distinct unbound variables, unwatched and not in `others`. All are followed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn are_holes<const N: usize, const M: usize>(&mut self, holes: [Word; N], others: [Word; M]) -> bool {
        let is_plain = |at: usize| holes[at].0 & 255 & !flag::NAKED == 0 && !holes[..at].contains(&holes[at]);
        let is_in_no_term = |hole: &Word| hole.has(flag::NAKED) && !others.contains(hole);
        // A goal or a lazy call holds its arguments without dressing them.
        (0..N).all(is_plain)
            && (others.iter().all(|other| other.is_ground())
                || holes.iter().all(is_in_no_term) && !self.has_watched()
                || self.are_ground_for_little(&others))
    }

    /// The general code might not have looked at these terms at all, so a long walk has to be paid for by earlier steps.
    #[inline(never)]
    fn are_ground_for_little(&mut self, terms: &[Word]) -> bool {
        if terms.iter().all(|&term| self.is_plainly_ground(term)) {
            return true;
        }
        let now = self.budget().steps() + self.steps();
        let is_paid_for = now.saturating_sub(self.direct.last_walk) >= (self.top() / CELLS_PER_STEP) as u64;
        if is_paid_for {
            self.direct.last_walk = now;
        }
        is_paid_for && self.ready(Need::Ground, terms)
    }

    /// Begins direct code in place of `code`, whose step it will pay again.
    #[inline(always)]
    fn enter_direct(&mut self, code: Next) -> Entry {
        self.direct.stack_end = StackEnd::from_here();
        let entry = Entry { code, cont: self.cont, env: self.env, bags: self.bags.count(), steps: self.steps() };
        self.heap.fuel += code.cost;
        entry
    }

    /// Where the machine goes on after direct code. `None` if the call fitted none.
    #[inline(always)]
    fn leave_direct(&mut self, entry: &Entry, signal: Option<Signal>) -> Option<Next> {
        let Some(signal) = signal else {
            self.heap.fuel -= entry.code.cost;
            self.direct.backoff.miss(entry.code);
            return None;
        };
        if signal == Signal::Unwinding {
            return Some(self.take_over(entry));
        }
        self.direct.backoff.hit(entry.code);
        self.cont = entry.cont;
        Some(self.proceed_if(signal == Signal::Done))
    }

    #[inline(never)]
    fn take_over(&mut self, entry: &Entry) -> Next {
        if self.steps() < entry.steps + WORTHWHILE_STEPS {
            self.direct.backoff.miss(entry.code);
        } else {
            self.direct.backoff.hit(entry.code);
        }
        self.finish_unwinding(entry)
    }

    /// Pays for a call in direct code. False if the machine must make it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step_directly(&mut self) -> bool {
        self.heap.fuel -= 1;
        self.heap.fuel >= 0 || self.refuel_and_step()
    }

    #[cold]
    #[inline(never)]
    fn refuel_and_step(&mut self) -> bool {
        self.heap.fuel += 1;
        self.refuel_in_place() && self.step()
    }

    /// Whether an alternative would become a branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_forking(&self) -> bool {
        self.control.is_forking()
    }

    /// Whether a variable may have goals attached. Direct code binds only holes then, since it cannot run them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_watched(&self) -> bool {
        self.heap.has_watched
    }
}
