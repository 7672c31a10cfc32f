//! Iterative deepening.

use std::rc::Rc;

use super::branch::{Branch, Found};
use super::path::{Path, Step};
use super::run::Run;
use super::tree::{Explore, strategy};
use crate::error::Error;
use crate::machine::Branching;

strategy! {
    /// The strategy of [`Iddfs`](crate::Iddfs): the order of `Bfs`, by depth-first passes.
    IterativeDeepening
}

/// A pass gives the answers that cost exactly `bound`.
pub struct Passes {
    root: Path,
    bound: u64,
    /// No answer or fork costs more than `bound` and less than this. A path is followed past the
    /// bound for as long as it does not fork, so that passes which would find nothing are skipped.
    next_bound: u64,
    /// Some path was cut off in this pass.
    unfinished: bool,
    /// Each with its cost so far.
    stack: Vec<(u64, Path)>,
    run: Rc<Run>,
}

impl Passes {
    fn begin(&mut self, bound: u64) {
        (self.bound, self.next_bound, self.unfinished) = (bound, 2 * bound + 8, false);
        self.stack.push((0, self.root.clone()));
    }

    fn cut_off(&mut self, cost: u64) {
        (self.next_bound, self.unfinished) = (self.next_bound.min(cost), true);
    }
}

impl Explore for IterativeDeepening {
    type State = Passes;

    fn start(root: Branch) -> Passes {
        let (run, root) = (root.run.clone(), Path::new(root));
        let mut passes = Passes { root, bound: 0, next_bound: 0, unfinished: false, stack: Vec::new(), run };
        passes.begin(0);
        passes
    }

    fn explore(passes: &mut Passes) -> Result<Found, Error> {
        let Some((cost, path)) = passes.stack.pop() else {
            if !passes.unfinished {
                return Ok(Found::End);
            }
            passes.begin(passes.next_bound);
            return Ok(Found::Nothing);
        };
        let (steps, step) = path.leap(Branching::Forking, passes.next_bound - cost, |offset, other| {
            if cost + offset <= passes.bound {
                passes.stack.push((cost + offset, other))
            } else {
                passes.cut_off(cost + offset)
            }
        });
        passes.run.charge(steps)?;
        let cost = cost + steps;
        match step {
            Step::Solved(solution) if cost == passes.bound => return Ok(Found::Solution(solution)),
            Step::Paused(path) if cost < passes.next_bound => passes.stack.push((cost, path)),
            Step::Solved(_) | Step::Paused(_) if cost > passes.bound => passes.cut_off(cost),
            _ => {}
        }
        Ok(Found::Nothing)
    }
}
