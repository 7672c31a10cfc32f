use logic_runtime::prelude::*;

logic! {
    rel one(n: i64);
    one(n) :- n == 1. // error
    one(2);
}

fn main() {}
