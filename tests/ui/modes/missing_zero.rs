use logic_runtime::prelude::*;

logic! {
    #[det(n)]
    fun sign(n: i64) -> i64; // error
    sign(n) = 1 :- n > 0;
    sign(n) = -1 :- n < 0;
}

fn main() {}
