//! Every magic series of length 30: each element says how often its index occurs.

use logic_runtime::Error;
use logic_runtime::fd::{count, label_in_order};
use logic_runtime::prelude::*;

use super::{rep, show};

logic! {
    pub rel work();
    work() :- series(30, _);

    rel series(n: usize, xs: Vec<usize>);
    series(n, xs) :- variables(n, 0, n, xs), counts(xs, 0, xs), label_in_order(xs);

    rel variables(n: usize, low: usize, high: usize, xs: Vec<usize>);
    variables(0, _, _, []) :- !;
    variables(n, low, high, [x, ..xs]) :- x within low..=high, m == n - 1, variables(m, low, high, xs);

    rel counts(rest: Vec<usize>, index: usize, xs: Vec<usize>);
    counts([], _, _);
    counts([x, ..rest], i, xs) :- count(i, xs, x), j == i + 1, counts(rest, j, xs);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|xs| series(30, xs)))
}
