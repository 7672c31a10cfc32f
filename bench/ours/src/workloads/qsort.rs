//! Quicksort of 50 integers, with a cut in the partition.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{rep, show};

logic! {
    pub rel work();
    work() :- data(l), qs(l, _, []);

    rel data(list: Vec<i64>);
    data([
        81, 33, 69, 61, 56, 93, 77, 0, 65, 25, 72, 14, 14, 48, 33, 32, 73, 63, 71, 87, 5, 8, 54, 24, 22,
        71, 51, 45, 55, 89, 29, 78, 87, 65, 32, 67, 53, 10, 27, 83, 36, 30, 41, 96, 2, 37, 8, 85, 78, 74,
    ]);

    rel qs(list: Vec<i64>, sorted: Vec<i64>, rest: Vec<i64>);
    qs([], r, r);
    qs([p, ..t], r, r0) :- part(t, p, lo, hi), qs(hi, r1, r0), qs(lo, r, [p, ..r1]);

    rel part(list: Vec<i64>, pivot: i64, lo: Vec<i64>, hi: Vec<i64>);
    part([], _, [], []);
    part([x, ..t], p, [x, ..lo], hi) :- x <= p, !, part(t, p, lo, hi);
    part([x, ..t], p, lo, [x, ..hi]) :- part(t, p, lo, hi);

    rel weigh(list: Vec<i64>, position: i64, so_far: i64, weight: i64);
    weigh([], _, v, v);
    weigh([x, ..t], i, a, v) :- b == a + i * x, j == i + 1, weigh(t, j, b, v);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|v| data(_l), qs(_l, _s, []), weigh(_s, 1, 0, v)))
}
