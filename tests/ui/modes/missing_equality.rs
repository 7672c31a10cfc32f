use logic_runtime::prelude::*;

logic! {
    #[det(a, b)]
    fun larger(a: i64, b: i64) -> i64; // error
    larger(a, b) = a :- a > b;
    larger(a, b) = b :- a < b;
}

fn main() {}
