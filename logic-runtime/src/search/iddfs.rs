//! Iterative deepening.
//!
//! A pass goes depth-first over the costs from `least` to `bound`. It gives the answers of the least at once, and
//! the others, sorted, at its end. The bound is set to double the work, and lowered if the pass proves too long or holds
//! too many answers. If a pass cuts off only a few paths, the next goes on from those, and repeats nothing.

use std::collections::VecDeque;
use std::mem::take;
use std::rc::Rc;

use super::branch::{Branch, Found};
use super::frontier::LEAP;
use super::path::{Path, Step};
use super::run::Run;
use super::solution::Solution;
use super::tree::{Explore, strategy};
use crate::error::Error;
use crate::machine::Branching;

strategy! {
    /// The strategy of [`Iddfs`](crate::Iddfs): the order of `Bfs`, by depth-first passes.
    IterativeDeepening
}

/// How many paths, and how many answers, may be held. A long search may hold one more for each root of its steps.
const FEW: usize = 256;

/// A pass may take so many times the work of the last before its bound is lowered.
const PATIENCE: u64 = 4;

/// A pass covers at most so many times the new levels of the last.
const MAX_GROWTH: u64 = 8;

/// A step of the search, with its cost.
type Entry = (u64, Step);

pub struct Passes {
    root: Path,
    /// The answers that cost less have been found.
    least: u64,
    bound: u64,
    stack: Vec<Entry>,
    /// What lies beyond the bound, in depth-first order. `None` if it was too much to keep.
    beyond: Option<Vec<Entry>>,
    /// How many entries that is, and the least of their costs.
    width: u64,
    next_least: u64,
    /// The answers of this pass that wait for its end, and those of the last that are still to be given.
    held: Vec<(u64, Solution)>,
    ready: VecDeque<Solution>,
    work: Work,
    run: Rc<Run>,
}

#[derive(Default)]
struct Work {
    /// About what it takes to come from the root to where the search is now.
    steps: u64,
    /// With more than that, the bound is lowered.
    allowance: u64,
    extension: u64,
}

impl Passes {
    fn advance(&mut self, cost: u64, path: Path) -> Result<(), Error> {
        // It is followed beyond the bound until it forks, so that passes which would find nothing are skipped.
        let further = if self.beyond.is_some() { LEAP + cost / 2 } else { 1 };
        let (steps, step) = path.leap(Branching::Forking, self.bound - cost + further, |offset, other| {
            self.stack.push((cost + offset, Step::Paused(other)));
        });
        self.stack.push((cost + steps, step));
        self.work.steps += steps;
        if self.work.steps > self.work.allowance {
            self.work.allowance += self.work.extension;
            self.lower_bound(self.least + (self.bound - self.least) / 2);
        }
        self.run.charge(steps)
    }

    /// Whether so many paths or answers are too many to hold.
    fn is_too_many(&self, count: usize) -> bool {
        let budget = &self.run.budget;
        count > FEW + self.work.steps.isqrt() as usize || count > 0 && budget.is_half_full()
    }

    fn cut_off(&mut self, cost: u64, step: Step) {
        (self.width, self.next_least) = (self.width + 1, self.next_least.min(cost));
        if self.beyond.as_ref().is_some_and(|beyond| self.is_too_many(beyond.len())) {
            self.beyond = None;
        }
        if let Some(beyond) = &mut self.beyond {
            beyond.push((cost, step));
        }
    }

    fn hold(&mut self, cost: u64, solution: Solution) {
        self.held.push((cost, solution));
        if self.is_too_many(self.held.len()) {
            self.sort_held();
            self.lower_bound(self.held[self.held.len() / 2].0 - 1);
        }
    }

    fn sort_held(&mut self) {
        self.held.sort_by_key(|&(cost, _)| cost);
    }

    fn lower_bound(&mut self, bound: u64) {
        if bound < self.bound {
            (self.bound, self.beyond, self.next_least) = (bound, None, bound + 1);
            self.held.retain(|&(cost, _)| cost <= bound);
        }
    }

    /// False if nothing is left to search.
    fn begin_next_pass(&mut self) -> bool {
        self.sort_held();
        self.ready.extend(self.held.drain(..).map(|(_, solution)| solution));
        let (least, width) = (std::mem::replace(&mut self.next_least, u64::MAX), take(&mut self.width));
        if least == u64::MAX {
            return false;
        }
        let (last_span, last_steps) = (self.bound - self.least + 1, self.work.steps);
        if let Some(beyond) = &mut self.beyond {
            self.stack.extend(beyond.drain(..).rev());
            (self.least, self.bound, self.work.allowance) = (least, least, u64::MAX);
            return true;
        }
        // If the paths that were cut off go on as they are, this many levels double the work.
        let span = last_steps.div_ceil(width.max(1)).clamp(1, MAX_GROWTH * last_span);
        (self.least, self.bound, self.beyond) = (least, least + span - 1, Some(Vec::new()));
        self.work = Work { steps: 0, allowance: PATIENCE * last_steps, extension: last_steps / 2 };
        self.stack.push((0, Step::Paused(self.root.clone())));
        true
    }
}

impl Explore for IterativeDeepening {
    type State = Passes;

    fn start(root: Branch) -> Passes {
        let (run, root) = (root.run.clone(), Path::new(root));
        let (stack, beyond) = (vec![(0, Step::Paused(root.clone()))], Some(Vec::new()));
        let (held, ready, work) = Default::default();
        Passes { root, least: 0, bound: 0, stack, beyond, width: 0, next_least: u64::MAX, held, ready, work, run }
    }

    fn explore(passes: &mut Passes) -> Result<Found, Error> {
        if let Some(solution) = passes.ready.pop_front() {
            return Ok(Found::Solution(solution));
        }
        while let Some((cost, step)) = passes.stack.pop() {
            match step {
                Step::Failed => {}
                _ if cost > passes.bound => passes.cut_off(cost, step),
                Step::Paused(path) => passes.advance(cost, path)?,
                Step::Solved(solution) if cost == passes.least => return Ok(Found::Solution(solution)),
                Step::Solved(solution) if cost > passes.least => passes.hold(cost, solution),
                Step::Solved(_) => {}
            }
        }
        Ok(if passes.begin_next_pass() || !passes.ready.is_empty() { Found::Nothing } else { Found::End })
    }
}
