use logic_runtime::prelude::*;

logic! {
    rel large(n: i64);
    large(n) :- n > limit, limit > 0; // error
}

fn main() {}
