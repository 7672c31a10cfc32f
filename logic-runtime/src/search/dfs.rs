//! Depth-first search.

use std::rc::Rc;

use super::branch::{Branch, Found};
use super::path::{Path, Step};
use super::run::Run;
use super::tree::{Explore, strategy};
use crate::error::Error;
use crate::machine::Branching;

strategy! {
    /// The strategy of [`Dfs`](crate::Dfs): Prolog's order. A query backtracks in place.
    DepthFirst
}

pub struct Stack {
    paths: Vec<Path>,
    run: Rc<Run>,
}

impl Explore for DepthFirst {
    type State = Stack;

    fn start(root: Branch) -> Stack {
        Stack { run: root.run.clone(), paths: vec![Path::new(root)] }
    }

    fn explore(stack: &mut Stack) -> Result<Found, Error> {
        // A query that is last in its conjunction need not leave the stack between its answers.
        if let Some(found) = stack.paths.last().and_then(|path| path.alone()?.advance_in_place()) {
            stack.run.charge(0)?;
            let Found::End = found else { return Ok(found) };
            stack.paths.pop();
        }
        let Some(path) = stack.paths.pop() else { return Ok(Found::End) };
        let (steps, step) = path.leap(Branching::InPlace, 1, |_, other| stack.paths.push(other));
        stack.run.charge(steps)?;
        match step {
            Step::Solved(solution) => return Ok(Found::Solution(solution)),
            Step::Paused(path) => stack.paths.push(path),
            Step::Failed => {}
        }
        Ok(Found::Nothing)
    }
}
