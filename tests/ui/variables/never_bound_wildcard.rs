use logic_runtime::prelude::*;

logic! {
    rel large(n: i64);
    large(n) :- n > _; // error
}

fn main() {}
