use logic_runtime::prelude::*;

logic! {
    rel small(n: i64);
    small(n) :- n in 0..99, if n < 9; // error
}

fn main() {}
