use logic_runtime::prelude::*;

logic! {
    fun even(n: i64) -> bool;
    even(n) = { n % 2 == 0 };
    rel good(n: i64);
    good(n) :- even(n); // error
}

fn main() {}
