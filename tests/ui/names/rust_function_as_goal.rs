use logic_runtime::prelude::*;

fn is_even(n: i64) -> bool {
    n % 2 == 0
}

logic! {
    rel even(n: i64);
    even(n) :- is_even(n); // error
}

fn main() {}
