//! A search as data, with its value types erased. It is immutable, so it can be run again.

use std::any::Any;
use std::rc::Rc;

use super::solution::Solution;
use super::supply::Supply;
use crate::machine::query::Query;

pub(crate) type Value = Box<dyn Any>;
pub(super) type Continuation = Rc<dyn Fn(Value) -> Node>;

/// `None` is the search with no answer.
#[derive(Clone, Default)]
pub(crate) struct Node(pub(super) Option<Rc<Operation>>);

pub(super) enum Operation {
    Unit(Solution),
    Alt(Node, Node),
    Wrap(Box<dyn Fn() -> Node>),
    Bind(Node, Continuation),
    Choose(Box<dyn Fn() -> Supply>),
    Query(Rc<Query>),
    /// Adds a cost, and goes on.
    Weigh(u64, Node),
}

/// The value inside, which the typed layer above knows to be a `T`.
pub(crate) fn typed<T: 'static>(value: Value) -> Option<T> {
    value.downcast().ok().map(|value| *value)
}

impl Node {
    fn new(operation: Operation) -> Self {
        Self(Some(Rc::new(operation)))
    }

    pub(crate) fn unit(solution: Solution) -> Self {
        Self::new(Operation::Unit(solution))
    }

    pub(crate) fn alt(self, other: Self) -> Self {
        Self::new(Operation::Alt(self, other))
    }

    pub(crate) fn wrap(later: impl Fn() -> Self + 'static) -> Self {
        Self::new(Operation::Wrap(Box::new(later)))
    }

    pub(crate) fn bind<T: 'static>(self, then: impl Fn(T) -> Self + 'static) -> Self {
        let then = move |value| then(typed(value).expect("a search's answers have its type"));
        Self::new(Operation::Bind(self, Rc::new(then)))
    }

    pub(crate) fn choose(supply: impl Fn() -> Supply + 'static) -> Self {
        Self::new(Operation::Choose(Box::new(supply)))
    }

    pub(crate) fn weigh(self, cost: u64) -> Self {
        Self::new(Operation::Weigh(cost, self))
    }

    pub(crate) fn query(query: Rc<Query>) -> Self {
        Self::new(Operation::Query(query))
    }

    pub(crate) fn as_query(&self) -> Option<&Rc<Query>> {
        if let Operation::Query(query) = self.0.as_deref()? { Some(query) } else { None }
    }

    /// Lets go of this node. If that frees it, its children are moved to `orphans`.
    fn release(&mut self, orphans: &mut Vec<Self>) {
        match self.0.take().and_then(Rc::into_inner) {
            Some(Operation::Alt(first, second)) => orphans.extend([first, second]),
            Some(Operation::Bind(first, _)) => orphans.push(first),
            _ => {}
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut node) = orphans.pop() {
            node.release(&mut orphans);
        }
    }
}
