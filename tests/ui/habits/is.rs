use logic_runtime::prelude::*;

logic! {
    rel next(a: i64, b: i64);
    next(a, b) :- b is a + 1; // error
}

fn main() {}
