//! A queue of branches that advance in rounds of one step each.
//!
//! A branch is run several steps ahead and then sleeps until the rounds catch up. Its steps are
//! charged as they do, so running ahead changes neither the order nor the count.

use std::collections::VecDeque;
use std::rc::Rc;

use super::branch::{Branch, Found};
use super::path::{Forks, Path, Step};
use super::run::Run;
use crate::error::Error;
use crate::machine::Branching;

/// The steps that a branch runs ahead when it is the only one. Each pause makes direct code hand over.
const LEAP_ALONE: u64 = 1024;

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
    earliest: u64,
    working: u64,
    /// Steps of the rounds just skipped, charged once the last round's answers are out.
    owed: u64,
    forks: Forks,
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
            earliest: u64::MAX,
            working: 0,
            owed: 0,
            forks: Vec::new(),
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
        if self.later.is_empty() {
            return Ok(Found::End);
        }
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
        let allowed = if is_alone { LEAP_ALONE + self.round } else { 8 + self.round / 2 };
        let (steps, step) = path.leap(Branching::Forking, allowed, &mut self.forks);
        for (offset, path) in self.forks.drain(..) {
            self.current.push_front(Entry {
                due: self.round + offset + self.fork_delay,
                working: false,
                step: Step::Paused(path),
            });
        }
        let entry = Entry { due: self.round + steps, working: true, step };
        if steps > 0 {
            self.postpone(entry)
        } else {
            self.current.push_front(entry)
        }
        self.run.charge(0)
    }
}
