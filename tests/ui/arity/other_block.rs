use logic_runtime::prelude::*;

use logic_runtime::lists::append;

logic! {
    rel prefix(xs: Vec<i64>, ys: Vec<i64>);
    prefix(xs, ys) :- append(xs, ys); // error
}

fn main() {}
