//! The usual search: one query, depth-first. It needs no branches, no stack of them and no solutions.

use std::any::TypeId;
use std::rc::Rc;

use super::node::{Node, Operation, Value};
use super::run::Run;
use super::{DepthFirst, Search};
use crate::error::Error;
use crate::machine::branch::thread::{InPlace, Progress};

pub(crate) struct Lone(InPlace);

impl Lone {
    /// `None` unless this is such a search.
    #[inline]
    pub(crate) fn start<S: Search>(node: &Node, run: &Run) -> Option<Self> {
        (TypeId::of::<S>() == TypeId::of::<DepthFirst>()).then(|| Self::of_query(node, run))?
    }

    fn of_query(node: &Node, run: &Run) -> Option<Self> {
        let Operation::Query(query) = node.0.as_deref()? else { return None };
        Some(Self(InPlace::new(query, &run.budget, run.listener.borrow().clone())))
    }

    /// As a strategy's stream: `Some(None)` is a stretch of work without an answer.
    pub(crate) fn next(&mut self, run: &Rc<Run>) -> Option<Option<Result<Value, Error>>> {
        let progress = self.0.advance(&run.budget).map_err(|error| run.note_error(error));
        match run.charge(0).and(progress) {
            Ok(Progress::Answer(value)) => Some(Some(Ok(value))),
            Ok(Progress::Searching) => Some(None),
            Ok(Progress::Exhausted) => None,
            Err(error) => Some(Some(Err(error))),
        }
    }
}
