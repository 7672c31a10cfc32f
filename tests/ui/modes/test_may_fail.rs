use logic_runtime::prelude::*;

logic! {
    #[det(n)]
    fun half(n: i64) -> i64;
    half(n) = n / 2 :- n % 2 == 0; // error
}

fn main() {}
