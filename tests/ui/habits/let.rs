use logic_runtime::prelude::*;

logic! {
    rel next(a: i64, b: i64);
    next(a, b) :- let c = a + 1, b == c; // error
}

fn main() {}
