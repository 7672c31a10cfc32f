//! The stream type of the built-in strategies.
//!
//! Their five operations only record a tree. Each strategy explores it with a stack or queue of
//! its own, so no search is limited by the native stack.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

use super::branch::{Branch, Found};
use super::node::Node;
use super::run::Run;
use super::solution::Solution;
use super::{Search, drive_by_operations};
use crate::error::Error;

/// How a built-in strategy visits the branches of a tree. Users cannot name it.
pub trait Explore: Sized + 'static {
    type State;

    fn start(root: Branch) -> Self::State;

    /// The error is that of a limit.
    fn explore(state: &mut Self::State) -> Result<Found, Error>;
}

/// The [`Search::Stream`] of the built-in strategy `S`.
pub struct Tree<S, T> {
    root: Root,
    marker: PhantomData<fn() -> (S, T)>,
}

enum Root {
    Built(Node),
    /// From `drive`, so `T` is `Solution`.
    Driven(Branch),
}

impl<S, T> Tree<S, T> {
    pub(super) fn built(node: Node) -> Self {
        Self { root: Root::Built(node), marker: PhantomData }
    }

    pub(super) fn into_node(self) -> Node
    where
        S: Search<Stream<Solution> = Tree<S, Solution>>,
    {
        match self.root {
            Root::Built(node) => node,
            Root::Driven(branch) => drive_by_operations::<S>(branch).into_node(),
        }
    }
}

impl<S> Tree<S, Solution> {
    pub(super) fn driven(branch: Branch) -> Self {
        Self { root: Root::Driven(branch), marker: PhantomData }
    }
}

/// The iterator of a [`Tree`].
pub struct Walk<S: Explore, T> {
    pub(super) state: Option<S::State>,
    driven: bool,
    marker: PhantomData<fn() -> T>,
}

impl<S: Explore, T: 'static> IntoIterator for Tree<S, T> {
    type Item = Option<T>;
    type IntoIter = Walk<S, T>;

    fn into_iter(self) -> Walk<S, T> {
        let driven = matches!(self.root, Root::Driven(_));
        let branch = match self.root {
            Root::Driven(branch) => branch,
            Root::Built(node) => {
                // This stream has no way to report an error, so it has no limit of its own.
                let run = Run::new();
                run.budget.max_memory.set(usize::MAX);
                Branch::new(node, run)
            }
        };
        Walk { state: Some(S::start(branch)), driven, marker: PhantomData }
    }
}

impl<S: Explore, T: 'static> Iterator for Walk<S, T> {
    type Item = Option<T>;

    fn next(&mut self) -> Option<Option<T>> {
        let solution = match S::explore(self.state.as_mut()?) {
            Ok(Found::Solution(solution)) => solution,
            Ok(Found::Nothing) => return Some(None),
            Ok(Found::End) => return None,
            Err(error) => {
                self.state = None;
                Solution::error(error)
            }
        };
        if self.driven {
            (&mut Some(solution) as &mut dyn Any).downcast_mut().map(Option::take)
        } else {
            Some(solution.into_value().ok())
        }
    }
}

impl<S, T> fmt::Debug for Tree<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").finish_non_exhaustive()
    }
}

impl<S: Explore, T> fmt::Debug for Walk<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}

/// Declares a strategy whose streams are trees. It must also implement `Explore`.
macro_rules! strategy {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        const _: () = {
            use $crate::search::node::Node;
            use $crate::search::{Branch, Search, Solution, Tree};

            impl Search for $name {
                type Stream<T: Clone + 'static> = Tree<Self, T>;

                fn unit<T: Clone + 'static>(value: T) -> Tree<Self, T> {
                    Tree::built(Node::unit(Solution::plain(value)))
                }

                fn zero<T: Clone + 'static>() -> Tree<Self, T> {
                    Tree::built(Node::default())
                }

                fn alt<T: Clone + 'static>(first: Tree<Self, T>, second: Tree<Self, T>) -> Tree<Self, T> {
                    Tree::built(first.into_node().alt(second.into_node()))
                }

                fn wrap<T: Clone + 'static>(later: impl Fn() -> Tree<Self, T> + 'static) -> Tree<Self, T> {
                    Tree::built(Node::wrap(move || later().into_node()))
                }

                fn bind<A: Clone + 'static, B: Clone + 'static>(
                    first: Tree<Self, A>,
                    then: impl Fn(A) -> Tree<Self, B> + 'static,
                ) -> Tree<Self, B> {
                    Tree::built(first.into_node().bind(move |value| then(value).into_node()))
                }

                fn drive(branch: Branch) -> Tree<Self, Solution> {
                    Tree::driven(branch)
                }
            }
        };
    };
}
pub(super) use strategy;
