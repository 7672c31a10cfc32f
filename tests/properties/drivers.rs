//! Each strategy's own driver against the one that `Search` provides.

use std::cell::RefCell;
use std::marker::PhantomData;

use logic_runtime::__private::with_strategy;
use logic_runtime::prelude::*;
use logic_runtime::search::{
    Branch, BreadthFirst, DepthFirst, Diagonal, Event, Interleaved, IterativeDeepening, MiniKanren, Solution,
};
use proptest::prelude::*;

use crate::check;
use crate::common::{Limits, Outcome, Parallel};
use crate::interpreter::{Env, Goal, Join, Scope, Test, any_goal, domain, goal, solve_all};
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

test_each!(dfs: DepthFirst, diag: Diagonal, bfs: BreadthFirst, iddfs: IterativeDeepening, fair: Interleaved, kanren: MiniKanren, par: Parallel);

/// Best-first search as a user would write it, on the weights that a `Branch` shows.
struct BestFirst;

thread_local! {
    static COSTS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

impl Search for BestFirst {
    type Stream<T: Clone + 'static> = Vec<Option<T>>;

    fn unit<T: Clone + 'static>(value: T) -> Vec<Option<T>> {
        vec![Some(value)]
    }

    fn zero<T: Clone + 'static>() -> Vec<Option<T>> {
        Vec::new()
    }

    fn alt<T: Clone + 'static>(first: Vec<Option<T>>, second: Vec<Option<T>>) -> Vec<Option<T>> {
        [first, second].concat()
    }

    fn wrap<T: Clone + 'static>(later: impl Fn() -> Vec<Option<T>> + 'static) -> Vec<Option<T>> {
        later()
    }

    fn bind<A: Clone + 'static, B: Clone + 'static>(
        first: Vec<Option<A>>,
        then: impl Fn(A) -> Vec<Option<B>> + 'static,
    ) -> Vec<Option<B>> {
        first.into_iter().flatten().flat_map(then).collect()
    }

    /// It finds all answers, and sorts them by cost and steps.
    fn drive(root: Branch) -> Vec<Option<Solution>> {
        let (mut open, mut found) = (vec![(root, Vec::new(), 0)], Vec::new());
        while let Some((branch, mut rests, steps)) = open.pop() {
            let cost = branch.cost();
            match branch.advance() {
                Event::Failed => {}
                Event::Called(next) => open.push((next, rests, steps + 1)),
                Event::Forked(first, second) => open.extend([(second, rests.clone(), steps), (first, rests, steps)]),
                Event::Conjoined(first, rest) => open.push((first, [rests, vec![rest]].concat(), steps)),
                Event::Solved(solution) => match rests.pop() {
                    Some(rest) => open.push((rest.resume(solution), rests, steps)),
                    None => found.push((cost.max(solution.cost()), steps, solution)),
                },
            }
        }
        found.sort_by_key(|&(cost, steps, _)| (cost, steps));
        COSTS.set(found.iter().map(|&(cost, ..)| cost).collect());
        found.into_iter().map(|(.., solution)| Some(solution)).collect()
    }
}

#[test]
fn cheapest_agrees_with_a_users_driver() {
    let joins = &[Join::And, Join::Or, Join::Or, Join::If, Join::Cut];
    let priced =
        goal(&[Test::Cost, Test::Cost, Test::Edge, Test::Range], joins, &[Scope::Once, Scope::Not, Scope::Exists]);
    let dearer = check(200, (priced, any_goal()), |(first, second)| {
        let goals = [first, second];
        let search = || -> Dfs<Env> {
            query!(|env| env == (_x, _y, _z), domain(_x), solve_all(goals, env), domain(_y), domain(_z))
        };
        let own = Cheapest::with_costs(with_strategy(search())).to_vec();
        let users = with_strategy::<BestFirst, Env>(search()).to_vec();
        prop_assert_eq!(own.is_ok(), users.is_ok());
        let (Ok(own), Ok(users)) = (own, users) else { return Ok(false) };
        prop_assert_eq!(&own, &users.into_iter().zip(COSTS.take()).collect::<Vec<_>>());
        Ok(own.first().map(|first| first.1) < own.last().map(|last| last.1))
    });
    assert!(dearer > 10, "only {dearer}% had answers of several costs");
}

#[cfg(feature = "integrations")]
#[test]
fn par_gives_the_sequence_of_dfs_on_any_number_of_threads() {
    let pools = [1, 2, 8].map(|count| rayon_core::ThreadPoolBuilder::new().num_threads(count).build().expect("a pool"));
    let several = check(150, (prop::collection::vec(any_goal(), 1..3), 1..20u64), |(goals, steps)| {
        let alone = run::<DepthFirst>(&goals);
        for pool in &pools {
            let divided = pool.install(|| crate::common::with_eager_division(steps, || run::<Parallel>(&goals)));
            prop_assert_eq!((&divided.answers, &divided.error), (&alone.answers, &alone.error));
        }
        Ok(alone.answers.len() > 1)
    });
    assert!(several > 25, "only {several}% had several answers");
}
