//! All solutions of 10 queens.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

logic! {
    pub rel work();
    work() :- queens(_);

    rel queens(qs: Vec<i64>);
    queens(qs) :- place([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [], qs);

    pub rel place(unplaced: Vec<i64>, placed: Vec<i64>, qs: Vec<i64>);
    place([], qs, qs);
    place([u, ..us], placed, qs) :-
        sel(q, [u, ..us], rest),
        no_attack(placed, q, 1),
        place(rest, [q, ..placed], qs);

    rel no_attack(placed: Vec<i64>, q: i64, distance: i64);
    no_attack([], _, _);
    no_attack([y, ..ys], q, d) :-
        q != y + d, q != y - d,
        e == d + 1, no_attack(ys, q, e);

    rel sel<T>(element: T, list: Vec<T>, rest: Vec<T>);
    sel(x, [x, ..t], t);
    sel(x, [h, ..t], [h, ..r]) :- sel(x, t, r);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let solutions: Answers<S, _> = query!(|qs| queens(qs));
    Ok(solutions.to_vec()?.len().to_string())
}
