//! All solutions of 11 queens, with domains.

use logic_runtime::Error;
use logic_runtime::fd::label;
use logic_runtime::prelude::*;

use super::{rep, variables};

logic! {
    pub rel work();
    work() :- queens(11, _);

    pub rel queens(n: i64, qs: Vec<i64>);
    queens(n, qs) :- variables(n, 1, n, qs), safe(qs), label(qs);

    rel safe(qs: Vec<i64>);
    safe([]);
    safe([q, ..qs]) :- no_attack(qs, q, 1), safe(qs);

    rel no_attack(others: Vec<i64>, q: i64, distance: i64);
    no_attack([], _, _);
    no_attack([y, ..ys], q, d) :- q != y, q != y + d, q != y - d, e == d + 1, no_attack(ys, q, e);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let solutions: Answers<S, _> = query!(|qs| queens(11, qs));
    Ok(solutions.to_vec()?.len().to_string())
}
