//! SEND + MORE = MONEY, pruned column by column from the right.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

logic! {
    pub rel work();
    work() :- money(_);

    rel money(digits: Vec<i64>);
    money([s, e, n, d, m, o, r, y]) :-
        sel(d, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], l1), sel(e, l1, l2),
        column(d, e, 0, y, c1), sel(y, l2, l3),
        sel(n, l3, l4), sel(r, l4, l5),
        column(n, r, c1, e, c2),
        sel(o, l5, l6),
        column(e, o, c2, n, c3),
        sel(s, l6, l7), s > 0, sel(m, l7, _), m > 0,
        column(s, m, c3, o, m);

    rel column(a: i64, b: i64, carry_in: i64, digit: i64, carry_out: i64);
    column(a, b, carry_in, digit, carry_out) :- t == a + b + carry_in, digit == t % 10, carry_out == t / 10;

    rel sel<T>(element: T, list: Vec<T>, rest: Vec<T>);
    sel(x, [x, ..t], t);
    sel(x, [h, ..t], [h, ..r]) :- sel(x, t, r);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let solutions: Answers<S, _> = query!(|s| money(s));
    Ok(format!("{:?}", solutions.to_vec()?))
}
