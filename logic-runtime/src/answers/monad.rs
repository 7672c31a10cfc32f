//! The search monad on plain Rust values.

use super::{Answers, State};
use crate::search::node::Node;
use crate::search::supply::Supply;
use crate::search::{Search, Solution};

/// The monad's operations. `Iddfs` runs a search many times, so closures are `Fn` and values `Clone`.
///
/// An operand that has limits of its own, is `distinct()` or has begun takes part as
/// [`choose`] over its remaining answers would, under both its own limits and the whole's.
impl<S: Search, T: Clone + 'static> Answers<S, T> {
    /// The one answer `value`.
    pub fn unit(value: T) -> Self {
        Self::new(Node::unit(Solution::plain(value)))
    }

    /// No answer.
    pub fn zero() -> Self {
        Self::new(Node::default())
    }

    /// The answers of both.
    pub fn alt(self, other: Self) -> Self {
        Self::new(self.into_node().alt(other.into_node()))
    }

    /// The answers of `later()`, which cost one step more. A recursive search needs it.
    pub fn wrap(later: impl Fn() -> Self + 'static) -> Self {
        Self::new(Node::wrap(move || later().into_node()))
    }

    /// The answers of `then(x)` for each answer `x` of this.
    pub fn bind<U: Clone + 'static>(self, then: impl Fn(T) -> Answers<S, U> + 'static) -> Answers<S, U> {
        Answers::new(self.into_node().bind(move |value| then(value).into_node()))
    }

    fn into_node(mut self) -> Node {
        if let (State::Ready(node), None) = (&mut self.state, &self.run) {
            return std::mem::take(node);
        }
        let mut nested = false;
        let supply = Supply::new(move |outer| {
            let inner = self.run();
            if !std::mem::replace(&mut nested, true) {
                if let Err(error) = inner.budget.nest_in(&outer.budget) {
                    return Some(Some(Solution::error(error)));
                }
                let listener = inner.listener.take().or_else(|| outer.listener.borrow().clone());
                inner.listener.replace(listener);
            }
            let found = self.poll()?;
            // Its steps are charged already, and this element will be charged as one more.
            outer.budget.refund();
            let cost = self.run().answer_cost.get();
            Some(found.map(|answer| answer.map_or_else(Solution::error, Solution::plain).after(cost)))
        });
        Node::choose(move || supply.clone())
    }
}

/// A search that has not begun, under another strategy. So a test can compile a query once for all of them.
pub fn with_strategy<S: Search, T: 'static>(search: super::Dfs<T>) -> Answers<S, T> {
    Answers::new(if let State::Ready(node) = search.state { node } else { Node::default() })
}

/// Each element of `elements` in turn, lazily. The k-th costs k steps.
///
/// ```
/// use logic_runtime::prelude::*;
///
/// fn factor<S: Search>(n: i64) -> Answers<S, (i64, i64)> {
///     choose(1i64..).bind(move |r| {
///         choose(1i64..).bind(move |s| guard(r * s == n).bind(move |()| Answers::unit((r, s))))
///     })
/// }
///
/// assert_eq!(factor(24).bfs().first_n(4)?, [(4, 6), (6, 4), (3, 8), (8, 3)]);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
pub fn choose<S: Search, I>(elements: I) -> Answers<S, I::Item>
where
    I: IntoIterator<Item: Clone + 'static, IntoIter: Clone + 'static>,
{
    let elements = elements.into_iter();
    Answers::new(Node::choose(move || {
        let mut elements = elements.clone();
        Supply::new(move |_| Some(Some(Solution::plain(elements.next()?))))
    }))
}

/// The one answer `()` if `condition` holds, and otherwise none.
pub fn guard<S: Search>(condition: bool) -> Answers<S, ()> {
    if condition { Answers::unit(()) } else { Answers::zero() }
}

/// The one answer `()`, which adds `cost` to the branch's total, as [`weights::cost`](crate::weights) does. It takes a step.
///
/// ```
/// use logic_runtime::{prelude::*, weights::weigh};
///
/// let words = choose(["three", "a", "to"]).bind(|word| weigh(word.len() as u64).bind(move |()| Answers::unit(word)));
/// assert_eq!(words.cheapest().to_vec()?, ["a", "to", "three"]);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
pub fn weigh<S: Search>(cost: u64) -> Answers<S, ()> {
    Answers::new(Node::wrap(|| Node::unit(Solution::plain(()))).weigh(cost))
}
