#![deny(warnings)]
use logic_runtime::prelude::*;

logic! {
    facts edge(a: i64, b: i64);
    rel path(a: i64, b: i64);
    path(a, c) :- path(a, b), edge(b, c); // error
    path(a, b) :- edge(a, b);

    #[allow(left_recursion)]
    rel allowed(a: i64, b: i64);
    allowed(a, c) :- allowed(a, b), edge(b, c);

    #[table]
    rel tabled(a: i64, b: i64);
    tabled(a, c) :- tabled(a, b), edge(b, c);
}

fn main() {}
