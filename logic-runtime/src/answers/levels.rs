//! Breadth-first answers, grouped by cost.

use std::fmt;

use super::{Bfs, State};
use crate::budget::Lease;
use crate::error::Error;

/// The iterator of [`levels`](crate::Answers::levels).
#[must_use = "a query does nothing until its answers are asked for"]
pub struct Levels<T> {
    answers: Bfs<T>,
    /// The cost of the level to give next.
    cost: u64,
}

impl<T: 'static> Bfs<T> {
    /// The answers of each cost from 0, empty levels included. A level is whole, or an error.
    pub fn levels(self) -> Levels<T> {
        Levels { answers: self, cost: 0 }
    }
}

impl<T: 'static> Iterator for Levels<T> {
    type Item = Result<Vec<T>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let run = self.answers.run().clone();
        let (mut level, mut lease) = (Vec::new(), Lease::new(&run.budget));
        while !matches!(&self.answers.state, State::Running(walk) if walk.cost() > self.cost) {
            match self.answers.poll() {
                None => return (!level.is_empty()).then_some(Ok(level)),
                Some(Some(Err(error))) => return Some(Err(error)),
                Some(Some(Ok(answer))) => {
                    level.push(answer);
                    Bfs::<T>::keep(&run, &mut lease);
                }
                Some(None) => {}
            }
        }
        self.cost += 1;
        Some(Ok(level))
    }
}

impl<T> fmt::Debug for Levels<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Levels").field("cost", &self.cost).finish_non_exhaustive()
    }
}
