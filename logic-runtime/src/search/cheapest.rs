//! Best-first search, which with estimates is A*.
//!
//! To run a branch before its turn changes no order, since what comes of it waits. So each turn begins a *burst*, which
//! goes depth-first through all that is as cheap. That saves the queue, and moving the heap between distant branches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::branch::{Branch, Found};
use super::frontier::{LEAP, LEAP_ALONE};
use super::path::{Path, Step};
use super::run::Run;
use super::slab::Slab;
use super::tree::{Explore, strategy};
use crate::error::Error;
use crate::machine::Branching;

strategy! {
    /// The strategy of [`Cheapest`](crate::Cheapest): by the total of [`cost`](crate::weights), and then by steps.
    CheapestFirst
}

/// The steps that a burst may take grow by this after one that ended by itself, and are halved after any other.
const BURST_GROWTH: u64 = 32;
const LONGEST_BURST: u64 = 1 << 14;

/// The fields are in the order of their importance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    /// No answer of the branch costs less.
    bound: u64,
    steps: u64,
    /// Each fork gives its alternative the upper half of the branch's places, so ties go depth-first.
    place: u64,
    /// After 64 forks that is no longer so, and they go by age.
    age: u64,
    forks: u32,
    slot: u32,
}

#[derive(Default)]
struct Queue {
    turns: BinaryHeap<Reverse<Turn>>,
    steps: Slab<Step>,
}

pub struct Agenda {
    queue: Queue,
    /// Those of one leap, each with the steps before it.
    alternatives: Vec<(u64, Path)>,
    /// The branches that this burst has yet to run, with the next one last.
    burst: Vec<(Turn, Path)>,
    burst_steps: u64,
    forks: u64,
    run: Rc<Run>,
}

impl Queue {
    #[inline]
    fn push(&mut self, turn: Turn, step: Step) {
        self.turns.push(Reverse(Turn { slot: self.steps.insert(step), ..turn }));
    }
}

impl Agenda {
    fn run_burst(&mut self, turn: Turn, path: Path) -> Result<(), Error> {
        let is_alone = self.queue.turns.peek().is_none_or(|next| next.0.bound > turn.bound);
        let leap = if is_alone { LEAP_ALONE } else { LEAP } + turn.steps / 2;
        let mut spent = self.advance(turn, path, leap, turn.bound)?;
        while spent < self.burst_steps
            && let Some((later, path)) = self.burst.pop()
        {
            // A fork counts too, since there can be a million without a step.
            spent += 1 + self.advance(later, path, self.burst_steps - spent, turn.bound)?;
        }
        let grown = LONGEST_BURST.min(self.burst_steps + BURST_GROWTH);
        self.burst_steps = if self.burst.is_empty() { grown } else { self.burst_steps / 2 };
        self.burst.drain(..).for_each(|(turn, path)| self.queue.push(turn, Step::Paused(path)));
        Ok(())
    }

    /// Returns the steps taken. What is left of the branch stays in the burst if it is within `limit`.
    fn advance(&mut self, mut turn: Turn, path: Path, allowed: u64, limit: u64) -> Result<u64, Error> {
        let mut alternatives = std::mem::take(&mut self.alternatives);
        let (steps, step) = path.leap(Branching::Weighing, allowed, |at, other| alternatives.push((at, other)));
        for (at, other) in alternatives.drain(..) {
            let place = turn.place | (1u64 << 63).checked_shr(turn.forks).unwrap_or(0);
            (turn.forks, self.forks) = (turn.forks.saturating_add(1), self.forks + 1);
            self.schedule(Turn { steps: turn.steps + at, place, age: self.forks, ..turn }, Step::Paused(other), limit);
        }
        self.alternatives = alternatives;
        self.schedule(Turn { steps: turn.steps + steps, ..turn }, step, limit);
        self.run.charge(steps).map(|()| steps)
    }

    /// `turn` has the bound from before `step`, which is all that is known of an error.
    #[inline]
    fn schedule(&mut self, mut turn: Turn, step: Step, limit: u64) {
        turn.bound = match &step {
            Step::Failed => return,
            Step::Solved(solution) if solution.is_error() => turn.bound,
            Step::Solved(solution) => solution.cost(),
            Step::Paused(path) => path.branch().weight().bound(),
        };
        match step {
            Step::Paused(path) if turn.bound <= limit => self.burst.push((turn, path)),
            _ => self.queue.push(turn, step),
        }
    }
}

impl Explore for CheapestFirst {
    type State = Agenda;

    fn start(root: Branch) -> Agenda {
        let (run, mut queue) = (root.run.clone(), Queue::default());
        queue.push(Turn { bound: 0, steps: 0, place: 0, age: 0, forks: 0, slot: 0 }, Step::Paused(Path::new(root)));
        Agenda { queue, alternatives: Vec::new(), burst: Vec::new(), burst_steps: 0, forks: 0, run }
    }

    fn explore(agenda: &mut Agenda) -> Result<Found, Error> {
        let Some(Reverse(turn)) = agenda.queue.turns.pop() else { return Ok(Found::End) };
        match agenda.queue.steps.remove(turn.slot) {
            Step::Solved(solution) => return Ok(Found::Solution(solution)),
            Step::Paused(path) => agenda.run_burst(turn, path)?,
            Step::Failed => {}
        }
        Ok(Found::Nothing)
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        for step in self.steps.drain() {
            if let Step::Paused(path) = step {
                path.into_branch().leave_to_machine();
            }
        }
    }
}
