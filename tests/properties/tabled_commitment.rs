//! Committed choice inside tabled recursion gives the one right answer or an error, however the
//! recursion is entered.

use std::collections::BTreeSet;

use logic_runtime::ErrorKind;
use logic_runtime::lists::nth;
use logic_runtime::prelude::*;
use logic_runtime::search::{BreadthFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening};
use proptest::prelude::*;

use crate::check;

const TABLES: usize = 4;

/// A goal that gives numbers from 0 to 3. A program has one for each table.
#[derive(Logic, Clone, Debug)]
enum Source {
    Number(i64),
    Table(usize),
    Or(Box<Source>, Box<Source>),
    Next(Box<Source>),
    Once(Box<Source>),
    Cut(Box<Source>),
    /// A comparison that waits while the source runs.
    Above(i64, Box<Source>),
    /// A goal with choices that waits while the source runs.
    UpTo(Box<Source>),
    /// Those of the first, if the second has any.
    IfAny(Box<Source>, Box<Source>),
    /// Those that the table has.
    Within(Box<Source>, usize),
    /// It commits while a goal still waits.
    Hasty(Box<Source>),
}

logic! {
    #[table]
    rel table(program: Vec<Source>, index: usize, n: i64);
    table(program, index, n) :- nth(index, program, source), gives(program, source, m), m == n;

    rel gives(program: Vec<Source>, source: Source, n: i64);
    gives(_, Source::Number(n), n);
    gives(p, Source::Table(index), n) :- table(p, index, n);
    gives(p, Source::Or(a, b), n) :- gives(p, a, n) | gives(p, b, n);
    gives(p, Source::Next(a), (m + 1) % 4) :- gives(p, a, m);
    gives(p, Source::Once(a), n) :- once gives(p, a, n);
    gives(p, Source::Cut(a), n) :- first(p, a, n);
    gives(p, Source::Above(least, a), n) :- n > least, gives(p, a, n);
    gives(p, Source::UpTo(a), n) :- k in 0..=m, gives(p, a, m), n == k;
    gives(p, Source::IfAny(a, b), n) :- gives(p, a, n), once gives(p, b, _);
    gives(p, Source::Within(a, index), n) :- gives(p, a, n), once table(p, index, n);
    gives(p, Source::Hasty(a), n) :- once (n >= least, gives(p, a, n)), least == 0;

    rel first(program: Vec<Source>, source: Source, n: i64);
    first(p, source, n) :- gives(p, source, m), !, n == m;
}

type Tables = Vec<BTreeSet<i64>>;

/// What `source` gives from the tables `so_far`, in order, if each commit takes what it would from
/// the `complete` ones. A waiting comparison lets only numbers above `least` through.
fn model(source: &Source, least: i64, so_far: &Tables, complete: &Tables) -> Vec<i64> {
    let of = |source, least| model(source, least, so_far, complete);
    let first = |source, least| {
        let first = model(source, least, complete, complete).first().copied();
        first.filter(|first| of(source, least).contains(first)).into_iter().collect()
    };
    let mut numbers: Vec<i64> = match source {
        Source::Number(n) => vec![*n],
        Source::Table(index) => so_far[*index].iter().copied().collect(),
        Source::Or(a, b) => [of(a, least), of(b, least)].concat(),
        Source::Next(a) => of(a, -1).iter().map(|m| (m + 1) % 4).collect(),
        Source::Once(a) => first(a, least),
        Source::Cut(a) => first(a, -1),
        Source::Above(bound, a) => of(a, least.max(*bound)),
        Source::UpTo(a) => of(a, -1).iter().flat_map(|&m| 0..=m).collect(),
        Source::IfAny(a, b) => of(a, least).into_iter().filter(|_| !of(b, -1).is_empty()).collect(),
        Source::Within(a, index) => of(a, least).into_iter().filter(|n| so_far[*index].contains(n)).collect(),
        // No table holds this, so one that it reaches is wrong unless it is an error.
        Source::Hasty(a) => of(a, least).iter().map(|_| 99).collect(),
    };
    numbers.retain(|&n| n > least);
    numbers
}

fn least_fixed_point(program: &[Source], complete: &Tables) -> Tables {
    let mut tables = vec![BTreeSet::new(); TABLES];
    loop {
        let next: Tables =
            program.iter().map(|source| model(source, -1, &tables, complete).into_iter().collect()).collect();
        if next == tables {
            return tables;
        }
        tables = next;
    }
}

/// The answers of one table after another has been asked for, or `None` for an error.
fn ask<S: Search>(program: &[Source], earlier: usize, index: usize) -> Option<Vec<i64>> {
    let search: Answers<S, i64> = query!(|n| table(program, earlier, _), false | table(program, index, n));
    let refused = |error: &logic_runtime::Error| {
        assert!(matches!(error.kind(), ErrorKind::Unstratified | ErrorKind::Floundered), "{error}");
    };
    search.max_steps(20_000_000).to_vec().inspect_err(refused).ok()
}

/// With `only_tests`, no commit has a result.
fn programs(only_tests: bool) -> impl Strategy<Value = Vec<Source>> {
    let leaf = prop_oneof![1 => (0..4i64).prop_map(Source::Number), 3 => (0..TABLES).prop_map(Source::Table)];
    let source = leaf.prop_recursive(3, 6, 2, move |inner| {
        let (inner, commits) = (inner.prop_map(Box::new).boxed(), u32::from(!only_tests));
        (0..12 + 9 * commits, inner.clone(), inner, 0..TABLES).prop_map(|(form, a, b, index)| match form {
            0..3 => Source::Or(a, b),
            3..5 => Source::Next(a),
            5..7 => Source::Above(index as i64 - 1, a),
            7 => Source::UpTo(a),
            8..10 => Source::IfAny(a, b),
            10..12 => Source::Within(a, index),
            12..17 => Source::Once(a),
            17..20 => Source::Cut(a),
            _ => Source::Hasty(a),
        })
    });
    let clauses = (prop::option::of(0..4i64), source).prop_map(|(fact, source)| match fact {
        Some(n) => Source::Or(Source::Number(n).into(), source.into()),
        None => source,
    });
    prop::collection::vec(clauses, TABLES)
}

/// Checks a program, and returns how many of its tables have no error.
fn agrees_with_the_model(program: &[Source], earlier: usize) -> Result<usize, TestCaseError> {
    let alone: Vec<_> = (0..TABLES).map(|index| ask::<DepthFirst>(program, index, index)).collect();
    let complete: Tables = alone.iter().map(|answers| answers.iter().flatten().copied().collect()).collect();
    let expected = least_fixed_point(program, &complete);
    for (index, answers) in alone.iter().enumerate().filter(|(_, answers)| answers.is_some()) {
        prop_assert_eq!(answers, &Some(expected[index].iter().copied().collect()), "table {}", index);
    }
    let strategies =
        [ask::<DepthFirst>, ask::<BreadthFirst>, ask::<Diagonal>, ask::<IterativeDeepening>, ask::<Interleaved>];
    for (number, ask) in strategies.iter().enumerate() {
        let index = number % TABLES;
        prop_assert_eq!(
            ask(program, earlier, index),
            alone[earlier].clone().and(alone[index].clone()),
            "table {}",
            index
        );
    }
    Ok(alone.iter().flatten().count())
}

#[test]
fn a_commit_takes_the_first_answer_of_the_complete_table_or_is_an_error() {
    let refused = check(400, (programs(false), 0..TABLES), |(program, earlier)| {
        Ok(agrees_with_the_model(&program, earlier)? < TABLES)
    });
    assert!((10..70).contains(&refused), "{refused}% had an error");
}

#[test]
fn a_commit_that_only_tests_is_never_an_error() {
    check(200, (programs(true), 0..TABLES), |(program, earlier)| {
        prop_assert_eq!(agrees_with_the_model(&program, earlier)?, TABLES);
        Ok(true)
    });
}
