use logic_runtime::prelude::*;

logic! {
    rel sum(a: i64, b: u8, c: i64);
    sum(a, b, c) :- c == a + b; // error
}

fn main() {}
