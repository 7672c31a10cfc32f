//! A queue of branches that advance in rounds of one step each.
//!
//! A branch is run several steps ahead and then sleeps until the rounds catch up. Its steps are
//! charged as they do, so running ahead changes neither the order nor the count.

use std::collections::VecDeque;
use std::rc::Rc;

use super::branch::{Branch, Found};
use super::path::{Path, Step};
use super::run::Run;
use crate::error::Error;
use crate::machine::Branching;

/// The steps that a branch runs ahead at least. Each pause makes direct code hand over.
pub(super) const LEAP: u64 = 32;
/// When it is the only one, no step is wasted until it forks, and the machine pauses soon after that.
pub(super) const LEAP_ALONE: u64 = 1 << 16;

struct Entry {
    /// The round in which `step` happens.
    due: u64,
    /// It takes a step in each round until then. An alternative that is yet to be made does not.
    working: bool,
    step: Step,
}

pub struct Frontier {
    pub(super) round: u64,
    /// How many rounds an alternative waits before it starts.
    fork_delay: u64,
    /// The rest of this round, in depth-first order.
    current: VecDeque<Entry>,
    later: VecDeque<Entry>,
    /// For each branch that has run ahead and failed, the round until which it counts as working.
    failing: Vec<u64>,
    earliest: u64,
    working: u64,
    /// Steps of the rounds just skipped, charged once the last round's answers are out.
    owed: u64,
    run: Rc<Run>,
}

impl Frontier {
    pub(super) fn new(root: Branch, fork_delay: u64) -> Self {
        let run = root.run.clone();
        let current = VecDeque::from([Entry { due: 0, working: true, step: Step::Paused(Path::new(root)) }]);
        Self {
            round: 0,
            fork_delay,
            current,
            later: VecDeque::new(),
            failing: Vec::new(),
            earliest: u64::MAX,
            working: 0,
            owed: 0,
            run,
        }
    }

    /// Works until it has an answer or the round is over.
    pub(super) fn explore(&mut self) -> Result<Found, Error> {
        self.run.charge(std::mem::take(&mut self.owed))?;
        while let Some(entry) = self.current.pop_front() {
            match entry.step {
                _ if entry.due > self.round => self.postpone(entry),
                Step::Failed => {}
                Step::Solved(solution) => return Ok(Found::Solution(solution)),
                Step::Paused(path) => self.advance(path)?,
            }
        }
        self.failing.retain(|&due| due > self.round);
        if self.later.is_empty() && self.failing.is_empty() {
            return Ok(Found::End);
        }
        self.earliest = self.failing.iter().copied().fold(self.earliest, u64::min);
        self.working += self.failing.len() as u64;
        self.owed = std::mem::take(&mut self.working).saturating_mul(self.earliest - self.round);
        self.round = std::mem::replace(&mut self.earliest, u64::MAX);
        std::mem::swap(&mut self.current, &mut self.later);
        Ok(Found::Nothing)
    }

    #[inline]
    fn postpone(&mut self, entry: Entry) {
        self.earliest = self.earliest.min(entry.due);
        self.working += u64::from(entry.working);
        self.later.push_back(entry);
    }

    #[inline]
    fn advance(&mut self, path: Path) -> Result<(), Error> {
        // In proportion to the work so far, so that little is wasted if the search ends early.
        let is_alone = self.current.is_empty() && self.later.is_empty();
        let allowed = if is_alone { LEAP_ALONE } else { LEAP } + self.round / 2;
        let (steps, step) = path.leap(Branching::Forking, allowed, |offset, other| {
            let due = self.round + offset + self.fork_delay;
            self.current.push_front(Entry { due, working: false, step: Step::Paused(other) });
        });
        let due = self.round + steps;
        match step {
            Step::Failed if steps == 0 => {}
            Step::Failed => self.failing.push(due),
            _ if steps == 0 => self.current.push_front(Entry { due, working: true, step }),
            _ => self.postpone(Entry { due, working: true, step }),
        }
        self.run.charge(0)
    }
}
