use logic_runtime::prelude::*;

logic! {
    rel digit(n: i64);
    digit(n) :- n within 0..; // error
    digit(n) :- n within [1, 2, 3]; // error
}

fn main() {}
