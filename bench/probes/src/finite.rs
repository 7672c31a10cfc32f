//! Finite searches of several shapes, exhausted under any strategy.

use std::time::Instant;

use logic_runtime::lists::{permutation, select};
use logic_runtime::prelude::*;

use crate::Outcome;

logic! {
    rel place(unplaced: Vec<i64>, placed: Vec<i64>);
    place([], _);
    place([u, ..us], placed) :- select(q, [u, ..us], rest), is_safe(placed, q, 1), place(rest, [q, ..placed]);

    rel is_safe(placed: Vec<i64>, q: i64, distance: i64);
    is_safe([], _, _);
    is_safe([y, ..ys], q, d) :- q != y + d, q != y - d, is_safe(ys, q, d + 1);

    /// Each node gives between a half and all of its size to one child, on the side that its seed picks.
    rel lopsided(size: i64, seed: i64);
    lopsided(1, seed) :- seed % 100_000 == 0;
    lopsided(size, seed) :-
        size > 1, next == (seed * 48_271 + 11) % 2_147_483_647, small == 1 + size / (3 + next % 64),
        left == if next % 3 == 0 { small } else { size - small },
        (lopsided(left, next) | lopsided(size - left, next + 1));

    fun collatz(n: i64) -> i64;
    collatz(1) = 0;
    collatz(n) = 1 + collatz(n / 2) :- n > 1, n % 2 == 0;
    collatz(n) = 1 + collatz(3 * n + 1) :- n > 1, n % 2 == 1;

    rel dead_end(n: i64);
    dead_end(n) :- n > 0, dead_end(n - 1);

    rel chain(n: i64);
    chain(0);
    chain(n) :- n > 0, (dead_end(3) | chain(n - 1));
}

pub fn run<S: Search>(shape: &str, size: i64) -> Outcome {
    let numbers = if ["queens", "permutations"].contains(&shape) { Vec::from_iter(1..=size) } else { Vec::new() };
    let mut search: Answers<S, ()> = match shape {
        "queens" => query!(|| place(numbers, [])),
        "permutations" => query!(|| permutation(numbers, _)),
        "lopsided" => query!(|| lopsided(size, 1)),
        "range" => query!(|| _n in 1..size, collatz(_n) == 200),
        "triples" => query!(|| _a in 1..size, _b in _a..size, _c in _b..size, _a * _a + _b * _b == _c * _c),
        "chain" => query!(|| chain(size)),
        _ => return Err(crate::USAGE.into()),
    };
    let start = Instant::now();
    let answers = crate::count(&mut search)?;
    println!("answers={answers} wall={} steps={}", start.elapsed().as_secs_f64(), search.steps());
    Ok(())
}
