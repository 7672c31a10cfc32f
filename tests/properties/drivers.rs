//! Each strategy's own driver against the one that `Search` provides.

use std::marker::PhantomData;

use logic_runtime::prelude::*;
use logic_runtime::search::{BreadthFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening};
use proptest::prelude::*;

use crate::check;
use crate::common::{Limits, Outcome};
use crate::interpreter::{Env, Goal, any_goal, domain, solve_all};
use crate::trees::tree;

/// The operations of `S`, without its `drive`.
struct Provided<S>(PhantomData<S>);

impl<S: Search> Search for Provided<S> {
    type Stream<T: Clone + 'static> = S::Stream<T>;

    fn unit<T: Clone + 'static>(value: T) -> S::Stream<T> {
        S::unit(value)
    }

    fn zero<T: Clone + 'static>() -> S::Stream<T> {
        S::zero()
    }

    fn alt<T: Clone + 'static>(first: S::Stream<T>, second: S::Stream<T>) -> S::Stream<T> {
        S::alt(first, second)
    }

    fn wrap<T: Clone + 'static>(later: impl Fn() -> S::Stream<T> + 'static) -> S::Stream<T> {
        S::wrap(later)
    }

    fn bind<A: Clone + 'static, B: Clone + 'static>(
        first: S::Stream<A>,
        then: impl Fn(A) -> S::Stream<B> + 'static,
    ) -> S::Stream<B> {
        S::bind(first, then)
    }
}

fn run<S: Search>(goals: &[Goal]) -> Outcome {
    let search: Answers<S, Open<Env>> =
        query!(|env| env == (_x, _y, _), solve_all(goals, env), domain(_x), (domain(_y) | true));
    Limits::DEFAULT.run(search)
}

fn agrees_on_trees<S: Search>() {
    let several = check(300, (tree(), tree()), |(first, then)| {
        let own = first.search::<S>(0).bind(then.function()).to_vec()?;
        prop_assert_eq!(&own, &first.search::<Provided<S>>(0).bind(then.function()).to_vec()?);
        Ok(own.len() > 1)
    });
    assert!(several > 30, "only {several}% had several answers");
}

fn agrees_on_relations<S: Search>() {
    let several = check(300, prop::collection::vec(any_goal(), 1..3), |goals| {
        let (own, provided) = (run::<S>(&goals), run::<Provided<S>>(&goals));
        prop_assert_eq!(own.error.map(|error| error.kind()), provided.error.map(|error| error.kind()));
        prop_assert_eq!(&own.answers, &provided.answers);
        Ok(own.answers.len() > 1)
    });
    assert!(several > 25, "only {several}% had several answers");
}

macro_rules! test_each {
    ($($name:ident: $strategy:ty),*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn on_trees() {
                agrees_on_trees::<$strategy>();
            }

            #[test]
            fn on_relations() {
                agrees_on_relations::<$strategy>();
            }
        }
    )*};
}

test_each!(dfs: DepthFirst, diag: Diagonal, bfs: BreadthFirst, iddfs: IterativeDeepening, fair: Interleaved);
