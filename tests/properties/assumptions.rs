//! Nested assumptions agree with a plain list of facts.

use logic_runtime::lists::append;
use logic_runtime::prelude::*;
use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
};
use proptest::prelude::*;

use crate::check;
use crate::common::sorted;

/// The second column is a term on the heap.
type Pair = (i64, Vec<i64>);

#[derive(Logic, Clone, Copy, Debug, PartialEq)]
enum Relation {
    Clauses,
    Stored,
}

/// A goal that gives the list of the facts that it has read.
#[derive(Logic, Clone, Debug)]
enum Goal {
    /// Every fact with these values.
    All(Relation, Option<i64>, Option<Vec<i64>>),
    First(Relation, Option<i64>),
    Assume(Vec<(Relation, Pair)>, Box<Goal>),
    Then(Box<Goal>, Box<Goal>),
    Or(Box<Goal>, Box<Goal>),
    Tabled(Box<Goal>),
    /// The first waits, and wakes under one more assumption, which it must not see.
    Late(Box<Goal>, Pair),
}

logic! {
    #[assumable]
    rel clauses(a: i64, b: Vec<i64>);
    clauses(1, [1]);
    clauses(a, [0]) :- a in 2..=2;
    clauses(0, [1]);

    facts stored(a: i64, b: Vec<i64>);

    rel holds(relation: Relation, a: i64, b: Vec<i64>);
    holds(Relation::Clauses, a, b) :- clauses(a, b);
    holds(Relation::Stored, a, b) :- stored(a, b);

    rel is_as<T>(wanted: Option<T>, value: T);
    is_as(None, _);
    is_as(Some(value), value);

    rel reads(goal: Goal, read: Vec<Pair>);
    reads(Goal::All(relation, x, y), [(a, b) for is_as(x, a), is_as(y, b), holds(relation, a, b)]);
    reads(Goal::First(relation, x), read) :- is_as(x, a), if holds(relation, a, b) { read == [(a, b)] } else { read == [] };
    reads(Goal::Assume([], goal), read) :- reads(goal, read);
    reads(Goal::Assume([(Relation::Clauses, (a, b)), ..rest], goal), read) :-
        assume clauses(a, b) { reads(Goal::Assume(rest, goal), read) };
    reads(Goal::Assume([(Relation::Stored, (a, b)), ..rest], goal), read) :-
        assume stored(a, b) { reads(Goal::Assume(rest, goal), read) };
    reads(Goal::Then(g, h), read) :- reads(g, first), reads(h, second), append(first, second, read);
    reads(Goal::Or(g, h), read) :- reads(g, read) | reads(h, read);
    reads(Goal::Tabled(goal), read) :- tabled(goal, read);
    reads(Goal::Late(goal, (a, b)), read) :- after(signal + 0, goal, read), assume stored(a, b) { signal == 0 };

    rel after(signal: i64, goal: Goal, read: Vec<Pair>);
    after(_, goal, read) :- reads(goal, read);

    #[table]
    rel tabled(goal: Goal, read: Vec<Pair>);
    tabled(goal, read) :- reads(goal, read);
}

fn stated(relation: Relation) -> Vec<Pair> {
    match relation {
        Relation::Clauses => vec![(1, vec![1]), (0, vec![1])],
        Relation::Stored => vec![(3, vec![0]), (0, vec![0])],
    }
}

fn facts(relation: Relation, assumed: &[(Relation, Pair)]) -> Vec<Pair> {
    let mut facts = stated(relation);
    if relation == Relation::Clauses {
        facts.insert(1, (2, vec![0]));
    }
    facts.extend(assumed.iter().filter(|fact| fact.0 == relation).map(|fact| fact.1.clone()));
    facts
}

fn model(goal: &Goal, assumed: &[(Relation, Pair)]) -> Vec<Vec<Pair>> {
    match goal {
        Goal::All(relation, x, y) => {
            let fits = |(a, b): &Pair| x.is_none_or(|x| x == *a) && y.as_ref().is_none_or(|y| y == b);
            vec![facts(*relation, assumed).into_iter().filter(fits).collect()]
        }
        Goal::First(relation, x) => {
            vec![model(&Goal::All(*relation, *x, None), assumed).concat().into_iter().take(1).collect()]
        }
        Goal::Assume(more, goal) => {
            let mut assumed = assumed.to_vec();
            for fact in more {
                if !assumed.contains(fact) && !stated(fact.0).contains(&fact.1) {
                    assumed.push(fact.clone());
                }
            }
            model(goal, &assumed)
        }
        Goal::Then(g, h) => {
            let seconds = model(h, assumed);
            model(g, assumed)
                .iter()
                .flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat()))
                .collect()
        }
        Goal::Or(g, h) => [model(g, assumed), model(h, assumed)].concat(),
        Goal::Tabled(goal) => {
            let mut inherited = assumed.to_vec();
            inherited.sort_by(|a, b| a.1.cmp(&b.1));
            let mut answers = sorted(model(goal, &inherited));
            answers.dedup();
            answers
        }
        Goal::Late(goal, _) => model(goal, assumed),
    }
}

fn goals() -> impl Strategy<Value = Goal> {
    let relation = || prop::sample::select(&[Relation::Clauses, Relation::Stored][..]);
    // Some lists differ only after a long start.
    let list = |n: i64| if n < 2 { vec![n] } else { [vec![0; 30], vec![n]].concat() };
    let (left, right) = (|| prop_oneof![0..4i64, Just(0)], move || prop_oneof![0..2i64, 0..16i64].prop_map(list));
    let leaf = prop_oneof![
        3 => (relation(), prop::option::of(left()), prop::option::weighted(0.3, right())).prop_map(|(r, x, y)| Goal::All(r, x, y)),
        1 => (relation(), prop::option::of(left())).prop_map(|(r, x)| Goal::First(r, x)),
    ];
    let assumed = move || prop::collection::vec((relation(), (left(), right())), 0..20);
    let goal = leaf.prop_recursive(5, 16, 2, move |inner| {
        let inner = inner.prop_map(Box::new).boxed();
        (0..8, inner.clone(), inner, assumed(), (left(), right())).prop_map(|(form, g, h, facts, pair)| match form {
            0 | 1 => Goal::Assume(facts, g),
            2 => Goal::Then(g, h),
            3 => Goal::Or(g, h),
            4 | 5 => Goal::Tabled(g),
            6 => Goal::Late(g, pair),
            // One table under the same facts in two orders.
            _ => {
                let under = |facts| Box::new(Goal::Assume(facts, Goal::Tabled(g.clone()).into()));
                Goal::Or(under(facts.clone()), under(facts.into_iter().rev().collect()))
            }
        })
    });
    (assumed(), goal).prop_map(|(facts, goal)| Goal::Assume(facts, goal.into()))
}

fn ask<S: Search>(goal: &Goal) -> Result<Vec<Vec<Pair>>, logic_runtime::Error> {
    let store: Facts = stated(Relation::Stored).into_iter().map(|(a, b)| stored(a, b)).collect();
    let search: Answers<S, _> = query!(&store, |read| reads(goal, read));
    search.max_steps(50_000_000).to_vec()
}

#[test]
fn every_call_sees_the_facts_assumed_around_it() {
    let branched = check(300, goals(), |goal| {
        let expected = model(&goal, &[]);
        prop_assume!(expected.len() <= 64);
        prop_assert_eq!(&ask::<DepthFirst>(&goal)?, &expected);
        for ask in [
            ask::<BreadthFirst>,
            ask::<Diagonal>,
            ask::<IterativeDeepening>,
            ask::<Interleaved>,
            ask::<MiniKanren>,
            ask::<CheapestFirst>,
        ] {
            prop_assert_eq!(sorted(ask(&goal)?), sorted(expected.clone()));
        }
        Ok(expected.len() > 1)
    });
    assert!(branched > 20, "only {branched}% had several answers");
}
