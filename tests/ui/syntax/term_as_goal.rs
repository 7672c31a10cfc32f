use logic_runtime::prelude::*;

logic! {
    rel odd(n: i64);
    odd(n) :- n % 2; // error
}

fn main() {}
