//! Fair interleaving.

use super::branch::{Branch, Found};
use super::frontier::Frontier;
use super::tree::{Explore, strategy};
use crate::error::Error;

strategy! {
    /// The strategy of [`Fair`](crate::Fair): branches take one step each in turn.
    ///
    /// An alternative joins in at the next turn, so a wide choice, such as a million facts, is
    /// opened gradually.
    Interleaved
}

impl Explore for Interleaved {
    type State = Frontier;

    fn start(root: Branch) -> Frontier {
        Frontier::new(root, 1)
    }

    fn explore(frontier: &mut Frontier) -> Result<Found, Error> {
        frontier.explore()
    }
}
