//! Naive reverse of 30 elements.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{rep, show};

logic! {
    pub rel work();
    work() :- data(l), nrev(l, _);

    rel data(list: Vec<i64>);
    data([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27,
        28, 29, 30]);

    rel nrev<T>(list: Vec<T>, reversed: Vec<T>);
    nrev([], []);
    nrev([h, ..t], r) :- nrev(t, s), app(s, [h], r);

    rel app<T>(front: Vec<T>, back: Vec<T>, both: Vec<T>);
    app([], l, l);
    app([h, ..t], l, [h, ..r]) :- app(t, l, r);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|v| data(_l), nrev(_l, v)))
}
