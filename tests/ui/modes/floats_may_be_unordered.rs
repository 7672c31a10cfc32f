use logic_runtime::prelude::*;

logic! {
    #[det(a, b)]
    fun larger(a: f64, b: f64) -> f64;
    larger(a, b) = a :- a >= b; // error
    larger(a, b) = b :- a < b;
}

fn main() {}
