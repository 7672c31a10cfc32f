use logic_runtime::prelude::*;

logic! {
    rel digit(n: i64);
    digit(n) :- n in ["one", "two", "three"]; // error
}

fn main() {}
