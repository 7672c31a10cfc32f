use logic_runtime::prelude::*;

logic! {
    rel next(a: String, b: String);
    next(a, b) :- b == a + 1; // error
}

fn main() {}
