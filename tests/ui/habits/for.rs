use logic_runtime::prelude::*;

logic! {
    rel digit(n: i64);
    digit(n) :- for n in 0..10; // error
}

fn main() {}
