use logic_runtime::prelude::*;

logic! {
    rel first(xs: Vec<i64>, x: i64);
    first(xs, x) :- xs[0] == x; // error
}

fn main() {}
