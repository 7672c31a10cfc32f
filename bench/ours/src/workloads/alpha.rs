//! The "alpha" cryptarithm: the 26 letters are 1 to 26, and the letters of twenty words have given sums.

use logic_runtime::Error;
use logic_runtime::fd::{all_different, label_in_order};
use logic_runtime::prelude::*;

use super::{rep, show, variables};

logic! {
    pub rel work();
    work() :- letters(_);

    rel letters(all: Vec<i64>);
    letters(all) :-
        variables(26, 1, 26, all), all_different(all),
        all == [a, b, c, _, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z],
        b + a + l + l + e + t == 45, c + e + l + l + o == 43, c + o + n + c + e + r + t == 74,
        f + l + u + t + e == 30, f + u + g + u + e == 50, g + l + e + e == 66,
        j + a + z + z == 58, l + y + r + e == 47, o + b + o + e == 53,
        o + p + e + r + a == 65, p + o + l + k + a == 59, q + u + a + r + t + e + t == 50,
        s + a + x + o + p + h + o + n + e == 134, s + c + a + l + e == 51, s + o + l + o == 37,
        s + o + n + g == 61, s + o + p + r + a + n + o == 82, t + h + e + m + e == 72,
        v + i + o + l + i + n == 100, w + a + l + t + z == 34,
        label_in_order(all);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|all| letters(all)))
}
