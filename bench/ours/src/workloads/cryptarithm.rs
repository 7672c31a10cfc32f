//! TWO * TWO = THREE and ABCD * E = DCBA, by generate and test.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

logic! {
    pub rel work();
    work() :- puzzle(_);

    rel puzzle(numbers: Vec<i64>);
    puzzle([two, two, three]) :-
        digits(all), choose([t, w, o], all, unused), t > 0,
        value([t, w, o], 0, two), three == two * two,
        spell(three, [], [t, h, r, e, e]), choose([h, r, e], unused, _);
    puzzle([number, e, reversed]) :-
        digits(all), choose([a, d, e], all, unused), a > 0, e > 1, d * e % 10 == a,
        choose([b, c], unused, _),
        value([a, b, c, d], 0, number), value([d, c, b, a], 0, reversed), number * e == reversed;

    rel digits(list: Vec<i64>);
    digits([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);

    rel choose(chosen: Vec<i64>, from: Vec<i64>, unused: Vec<i64>);
    choose([], unused, unused);
    choose([d, ..ds], from, unused) :- sel(d, from, rest), choose(ds, rest, unused);

    rel value(list: Vec<i64>, so_far: i64, number: i64);
    value([], n, n);
    value([d, ..ds], so_far, n) :- next == so_far * 10 + d, value(ds, next, n);

    rel spell(number: i64, lower: Vec<i64>, list: Vec<i64>);
    spell(0, ds, ds);
    spell(n, lower, ds) :- n > 0, d == n % 10, m == n / 10, spell(m, [d, ..lower], ds);

    rel sel<T>(element: T, list: Vec<T>, rest: Vec<T>);
    sel(x, [x, ..t], t);
    sel(x, [h, ..t], [h, ..r]) :- sel(x, t, r);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let solutions: Answers<S, _> = query!(|numbers| puzzle(numbers));
    Ok(format!("{:?}", solutions.to_vec()?))
}
