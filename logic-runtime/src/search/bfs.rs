//! Breadth-first search.

use super::branch::{Branch, Found};
use super::frontier::Frontier;
use super::tree::{Explore, strategy};
use crate::error::Error;

strategy! {
    /// The strategy of [`Bfs`](crate::Bfs): by steps, and depth-first where those are equal.
    BreadthFirst
}

impl Explore for BreadthFirst {
    type State = Frontier;

    fn start(root: Branch) -> Frontier {
        Frontier::new(root, 0)
    }

    fn explore(frontier: &mut Frontier) -> Result<Found, Error> {
        frontier.explore()
    }
}

impl<T: 'static> super::Walk<BreadthFirst, T> {
    /// The cost of the answers being given now.
    pub(crate) fn cost(&self) -> u64 {
        self.state.as_ref().map_or(0, |frontier| frontier.round)
    }
}
