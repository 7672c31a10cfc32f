//! A Rust iterator as a lazy list, so that a branch that reads it can be cloned.

use std::cell::RefCell;
use std::rc::Rc;

use super::run::Run;
use super::solution::Solution;

/// Gives the next element, or `Some(None)` after work that found none.
type Source = Box<dyn FnMut(&Rc<Run>) -> Option<Option<Solution>>>;

#[derive(Clone)]
pub(crate) struct Supply(Rc<RefCell<State>>);

enum State {
    Unread(Source),
    Read(Option<Solution>, Supply),
    End,
}

impl Supply {
    pub(crate) fn new(source: impl FnMut(&Rc<Run>) -> Option<Option<Solution>> + 'static) -> Self {
        Self(Rc::new(RefCell::new(State::Unread(Box::new(source)))))
    }

    pub(super) fn next(&self, run: &Rc<Run>) -> Option<(Option<Solution>, Self)> {
        let state = match self.0.replace(State::End) {
            State::Unread(mut source) => State::Read(source(run)?, Self(Rc::new(RefCell::new(State::Unread(source))))),
            state => state,
        };
        let State::Read(element, rest) = state else { return None };
        self.0.replace(State::Read(element.clone(), rest.clone()));
        Some((element, rest))
    }

    /// The rest of the list, if this is the last reference to its first cell.
    fn unlink(&mut self) -> Option<Self> {
        match std::mem::replace(Rc::get_mut(&mut self.0)?.get_mut(), State::End) {
            State::Read(_, rest) => Some(rest),
            _ => None,
        }
    }
}

impl Drop for Supply {
    fn drop(&mut self) {
        let mut next = self.unlink();
        while let Some(mut cell) = next {
            next = cell.unlink();
        }
    }
}
