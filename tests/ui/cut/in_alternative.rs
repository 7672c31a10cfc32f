use logic_runtime::prelude::*;

logic! {
    rel sign(n: i64, s: i64);
    sign(n, s) :- n < 0, !, s == -1 | s == 1; // error
}

fn main() {}
