//! One module per workload. Each has the relations `work()` and `bench(n)`, and the function `check`.

mod algebra;
mod alpha;
mod circuit;
mod cryptarithm;
mod deriv;
mod english;
mod golomb;
mod grammar;
mod interpreter;
mod jobshop;
mod join;
mod magic;
mod matcher;
mod meta;
mod nrev;
mod planner;
mod polynomial;
mod primes;
mod prover;
mod qsort;
mod queens;
mod queens11;
mod queens8;
mod queens80;
mod rewriter;
mod sendmore;
mod splits;
mod strings;
mod sudoku;
mod tak;
mod timetable;
mod typecheck;
mod zebra;

use logic_runtime::prelude::*;
use logic_runtime::{Error, View, search};

logic! {
    rel rep(n: i64);
    rep(n) :- n > 0;
    rep(n) :- n > 1, m == n - 1, rep(m);

    rel len<T>(list: Vec<T>, so_far: i64, length: i64);
    len([], n, n);
    len([_, ..t], a, n) :- b == a + 1, len(t, b, n);

    rel variables(n: i64, low: i64, high: i64, xs: Vec<i64>);
    variables(0, _, _, []) :- !;
    variables(n, low, high, [x, ..xs]) :- x within low..=high, m == n - 1, variables(m, low, high, xs);
}

/// Where the loop over iterations runs.
pub enum Repeat {
    /// In the query, driven by failure.
    Inside,
    /// In Rust, so that a breadth-first strategy does not interleave the iterations.
    Outside,
}

/// A workload under one strategy.
pub struct Workload {
    pub run: fn(Repeat, i64) -> Result<(), Error>,
    pub steps: fn() -> Result<u64, Error>,
    pub check: fn() -> Result<String, Error>,
}

fn exhaust<S: Search>(mut answers: Answers<S, ()>) -> Result<(), Error> {
    answers.try_for_each(|answer| answer)
}

fn steps<S: Search>(mut answers: Answers<S, ()>) -> Result<u64, Error> {
    answers.try_for_each(|answer| answer)?;
    Ok(answers.steps())
}

/// Every answer, one per line, so that a missing or a second answer fails the check too.
fn show<S: Search, T: std::fmt::Debug + 'static>(answers: Answers<S, T>) -> Result<String, Error> {
    Ok(answers.to_vec()?.iter().map(|answer| format!("{answer:?}")).collect::<Vec<_>>().join("\n"))
}

/// The list of all answers, with symbols as Prolog writes them.
fn list<S: Search, T: std::fmt::Display + 'static>(answers: Answers<S, T>) -> Result<String, Error> {
    let answers: Vec<_> = answers.to_vec()?.iter().map(T::to_string).collect();
    Ok(format!("[{}]", answers.join(",").replace('\'', "")))
}

/// The node count of each answer, where the terms are too large to compare in full.
fn sizes<S: Search>(answers: Answers<S, Term>) -> Result<String, Error> {
    Ok(format!("{:?}", answers.to_vec()?.iter().map(nodes).collect::<Vec<_>>()))
}

/// The cells of a list do not count.
fn nodes(term: &Term) -> i64 {
    match term.view() {
        View::Nil => 0,
        View::Cons(head, tail) => nodes(head) + nodes(tail),
        View::Compound(_, arguments) => 1 + arguments.iter().map(nodes).sum::<i64>(),
        _ => 1,
    }
}

macro_rules! workloads {
    ($($name:ident)*) => {
        pub const WORKLOADS: &[&str] = &[$(stringify!($name)),*];

        fn under<S: Search>(name: &str) -> Option<Workload> {
            match name {
                $(stringify!($name) => Some(Workload {
                    run: |repeat, count| match repeat {
                        Repeat::Inside => exhaust::<S>(query!(|| $name::bench(count))),
                        Repeat::Outside => (0..count).try_for_each(|_| exhaust::<S>(query!(|| $name::work()))),
                    },
                    steps: || steps::<S>(query!(|| $name::work())),
                    check: $name::check::<S>,
                }),)*
                _ => None,
            }
        }
    };
}

workloads! {
    nrev tak queens zebra qsort deriv primes sendmore splits
    typecheck interpreter planner strings
    meta english join rewriter algebra prover polynomial grammar
    cryptarithm matcher circuit timetable
    queens8
    queens11 queens80 sudoku golomb alpha magic jobshop
}

pub fn find(name: &str, strategy: &str) -> Option<Workload> {
    match strategy {
        "dfs" => under::<search::DepthFirst>(name),
        "diag" => under::<search::Diagonal>(name),
        "bfs" => under::<search::BreadthFirst>(name),
        "iddfs" => under::<search::IterativeDeepening>(name),
        "fair" => under::<search::Interleaved>(name),
        _ => None,
    }
}
