//! An answer on its way through a strategy, not yet read.

use std::cell::Cell;
use std::rc::Rc;

use super::node::Value;
use crate::error::{Error, ErrorKind};
use crate::machine::branch::thread::Thread;
use crate::machine::builtin::weight::Weight;

/// An answer of a [`Branch`](super::Branch), or the error that ended it. A strategy only passes it on.
#[derive(Clone)]
pub struct Solution(pub(super) Answer);

#[derive(Clone)]
pub(super) enum Answer {
    Plain(Rc<dyn Fn() -> Value>),
    /// Read at once, because its machine goes on in place.
    Read(Rc<Cell<Option<Value>>>),
    Parked(Thread),
    Error(Error),
    /// With what the search had cost before this part of it began. The inner one is never weighed, nor an error.
    Weighed(u64, Box<Solution>),
}

pub(super) fn misuse() -> Error {
    Error::new(ErrorKind::Type, "the search strategy used a solution twice, or with the rest of another conjunction")
}

pub(crate) fn into_typed<T: 'static>(answer: Result<Value, Error>) -> Result<T, Error> {
    super::node::typed(answer?).ok_or_else(misuse)
}

impl Solution {
    pub(crate) fn plain<T: Clone + 'static>(value: T) -> Self {
        Self(Answer::Plain(Rc::new(move || Box::new(value.clone()))))
    }

    pub(crate) fn error(error: Error) -> Self {
        Self(Answer::Error(error))
    }

    pub(super) fn read(value: Value) -> Self {
        Self(Answer::Read(Rc::new(Cell::new(Some(value)))))
    }

    /// The total of [`cost`](crate::weights) on the way to this answer. It is 0 for an error.
    #[must_use]
    pub fn cost(&self) -> u64 {
        match &self.0 {
            Answer::Parked(thread) => thread.weight().cost,
            Answer::Weighed(earlier, inner) => earlier + inner.cost(),
            _ => 0,
        }
    }

    pub(super) fn is_error(&self) -> bool {
        matches!(self.0, Answer::Error(_))
    }

    /// The same answer of a search that had cost so much before.
    pub(crate) fn after(self, earlier: u64) -> Self {
        if earlier == 0 || self.is_error() {
            return self;
        }
        if let Err(error) = Weight::of(earlier).then(Weight::of(self.cost())) {
            return Self::error(error);
        }
        let (later, inner) = self.unweighed();
        Self(Answer::Weighed(earlier + later, Box::new(inner)))
    }

    /// Undoes `after`.
    #[inline]
    pub(super) fn unweighed(self) -> (u64, Self) {
        if let Answer::Weighed(earlier, inner) = self.0 { (earlier, *inner) } else { (0, self) }
    }

    pub(crate) fn into_value<T: 'static>(self) -> Result<T, Error> {
        into_typed(self.value())
    }

    pub(crate) fn value(self) -> Result<Value, Error> {
        match self.0 {
            Answer::Plain(make) => Ok(make()),
            Answer::Read(value) => value.take().ok_or_else(misuse),
            Answer::Parked(thread) => thread.answer(),
            Answer::Error(error) => Err(error),
            Answer::Weighed(_, inner) => inner.value(),
        }
    }
}
