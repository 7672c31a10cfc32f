//! The usual search: one query, depth-first. It needs no branches, no stack of them and no solutions.

use std::any::TypeId;
use std::rc::Rc;

use super::node::{Node, Value};
#[cfg(feature = "parallel")]
use super::parallel;
use super::run::Run;
use super::{DepthFirst, Search};
use crate::error::Error;
use crate::machine::branch::thread::{InPlace, Progress};

pub(crate) enum Lone {
    InPlace(InPlace),
    #[cfg(feature = "parallel")]
    Parallel(parallel::Reader),
}

fn is<S: Search, Other: Search>() -> bool {
    TypeId::of::<S>() == TypeId::of::<Other>()
}

impl Lone {
    /// `None` unless this is such a search.
    #[inline]
    pub(crate) fn start<S: Search>(node: &Node, run: &Run) -> Option<Self> {
        #[cfg(feature = "parallel")]
        if is::<S, parallel::Parallel>() && run.listener.borrow().is_none() {
            let query = node.as_query()?;
            let place = InPlace::new(query, &run.budget, None);
            return Some(Self::Parallel(parallel::Reader::new(place, query.clone(), &run.budget)));
        }
        is::<S, DepthFirst>().then(|| Self::in_place(node, run))?
    }

    fn in_place(node: &Node, run: &Run) -> Option<Self> {
        Some(Self::InPlace(InPlace::new(node.as_query()?, &run.budget, run.listener.borrow().clone())))
    }

    /// As a strategy's stream: `Some(None)` is a stretch of work without an answer.
    pub(crate) fn next(&mut self, run: &Rc<Run>) -> Option<Option<Result<Value, Error>>> {
        let progress = match self {
            Self::InPlace(place) => place.advance(&run.budget),
            #[cfg(feature = "parallel")]
            Self::Parallel(reader) => reader.advance(&run.budget),
        };
        let progress = progress.map_err(|error| run.note_error(error));
        match run.charge(0).and(progress) {
            Ok(Progress::Answer(value)) => Some(Some(Ok(value))),
            Ok(Progress::Searching) => Some(None),
            Ok(Progress::Exhausted) => None,
            Err(error) => Some(Some(Err(error))),
        }
    }
}
