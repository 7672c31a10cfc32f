use logic_runtime::prelude::*;

logic! {
    rel digit(n: i64);
    digit(n) :- n >= 0 and n <= 9; // error
}

fn main() {}
