//! The sieve over the list 2..=1000.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{len, rep, show};

logic! {
    pub rel work();
    work() :- primes(1000, _);

    rel primes(limit: i64, ps: Vec<i64>);
    primes(n, ps) :- range(2, n, l), sieve(l, ps);

    rel sieve(list: Vec<i64>, ps: Vec<i64>);
    sieve([], []);
    sieve([p, ..t], [p, ..ps]) :- strike(t, p, r), sieve(r, ps);

    rel strike(list: Vec<i64>, p: i64, rest: Vec<i64>);
    strike([], _, []);
    strike([x, ..t], p, r) :- x % p == 0, !, strike(t, p, r);
    strike([x, ..t], p, [x, ..r]) :- strike(t, p, r);

    rel range(from: i64, to: i64, list: Vec<i64>);
    range(i, n, []) :- i > n, !;
    range(i, n, [i, ..t]) :- j == i + 1, range(j, n, t);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|v| primes(1000, _ps), len(_ps, 0, v)))
}
