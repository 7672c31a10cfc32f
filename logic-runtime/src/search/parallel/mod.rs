//! Depth-first search on several threads.
//!
//! The search is cut into *parts*, which the `board` keeps in depth-first order with their answers. The first is the
//! *head*, and work on any other is done ahead. Each thread has a `station` that runs tasks a slice at a time, and between
//! slices gives branches away as the `pace` says. The thread of the `reader` works too, and no other ever waits.

mod board;
mod pace;
mod reader;
mod station;
mod workers;

pub use self::pace::with_eager_division;
pub(super) use self::reader::Reader;
use super::DepthFirst;
use super::branch::{Branch, Found};
use super::tree::{Explore, strategy};
use crate::error::Error;

strategy! {
    /// The strategy of [`Par`](crate::Par): the answers of `Dfs` in their order, found on the threads of rayon.
    Parallel
}

/// Only a lone query is divided, and that never comes here.
impl Explore for Parallel {
    type State = <DepthFirst as Explore>::State;

    fn start(root: Branch) -> Self::State {
        DepthFirst::start(root)
    }

    fn explore(state: &mut Self::State) -> Result<Found, Error> {
        DepthFirst::explore(state)
    }
}
