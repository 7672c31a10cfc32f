use logic_runtime::prelude::*;

logic! {
    rel next<T>(a: T, b: T);
    next(a, b) :- b == a + 1; // error
}

fn main() {}
