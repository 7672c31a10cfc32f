//! The shortest ruler with 9 marks whose distances all differ.

use logic_runtime::Error;
use logic_runtime::fd::{all_different, label_in_order, minimize};
use logic_runtime::prelude::*;

use super::{rep, show, variables};

logic! {
    pub rel work();
    work() :- ruler(9, _);

    rel ruler(n: i64, marks: Vec<i64>);
    ruler(n, marks) :-
        longest == n * n, variables(n, 0, longest, marks), marks == [0, .._], ascending(marks, length),
        distances(marks, all), all_different(all), minimize(length, || label_in_order(marks));

    rel ascending(marks: Vec<i64>, last: i64);
    ascending([last], last);
    ascending([a, b, ..marks], last) :- a < b, ascending([b, ..marks], last);

    rel distances(marks: Vec<i64>, all: Vec<i64>);
    distances([], []);
    distances([a, ..marks], all) :- from(marks, a, all, rest), distances(marks, rest);

    rel from(marks: Vec<i64>, a: i64, all: Vec<i64>, rest: Vec<i64>);
    from([], _, rest, rest);
    from([b, ..marks], a, [d, ..all], rest) :- d == b - a, d > 0, from(marks, a, all, rest);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|marks| ruler(9, marks)))
}
