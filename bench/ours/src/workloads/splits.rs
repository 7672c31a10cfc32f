//! All 1,001 splits of a list of 1,000, which is built once. The answers are not copied out.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

logic! {
    pub rel work();
    work() :- range(1, 1000, l), app(_, _, l);

    pub rel bench(n: i64);
    bench(n) :- range(1, 1000, l), rep(n), app(_, _, l), false;
    bench(_);

    rel app<T>(front: Vec<T>, back: Vec<T>, both: Vec<T>);
    app([], l, l);
    app([h, ..t], l, [h, ..r]) :- app(t, l, r);

    rel range(from: i64, to: i64, list: Vec<i64>);
    range(i, n, []) :- i > n, !;
    range(i, n, [i, ..t]) :- j == i + 1, range(j, n, t);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let splits: Answers<S, _> = query!(|| range(1, 1000, _l), app(_, _, _l));
    Ok(splits.to_vec()?.len().to_string())
}
