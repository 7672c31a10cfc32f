use logic_runtime::prelude::*;

logic! {
    rel small(n: i64);
    small(n) :- n < 9 // error
    small(n) :- n == 10;
}

fn main() {}
