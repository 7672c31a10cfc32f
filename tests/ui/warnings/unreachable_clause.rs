#![deny(warnings)]
use logic_runtime::prelude::*;

logic! {
    rel sign(n: i64, s: i64);
    sign(_, s) :- !, s == 1;
    sign(0, 0); // error

    #[allow(unreachable_clauses)]
    rel allowed(n: i64);
    allowed(_) :- !;
    allowed(0);
}

fn main() {}
