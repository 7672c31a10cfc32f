use logic_runtime::prelude::*;

use logic_runtime::lists::map;

logic! {
    rel add(a: i64, b: i64, sum: i64);
    add(a, b, a + b);
    rel bump(xs: Vec<i64>, ys: Vec<i64>);
    bump(xs, ys) :- map(add(..), xs, ys); // error
}

fn main() {}
