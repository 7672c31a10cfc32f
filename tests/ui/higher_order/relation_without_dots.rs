use logic_runtime::prelude::*;

use logic_runtime::lists::all;

logic! {
    rel small(n: i64);
    small(n) :- n < 9;
    rel good(xs: Vec<i64>);
    good(xs) :- all(small, xs); // error
}

fn main() {}
