use logic_runtime::prelude::*;

logic! {
    #[det(n)] // error
    fun factorial(n: i64) -> i64;
    factorial(0) = 1;
    factorial(n) = n * factorial(n - 1) :- n > 0;
}

fn main() {}
