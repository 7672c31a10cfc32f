use logic_runtime::prelude::*;

logic! {
    #[nondet(-> n)]
    rel digit(n: i64);
    digit(n) :- n within 0..=9; // error
}

fn main() {}
