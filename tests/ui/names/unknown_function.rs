use logic_runtime::prelude::*;

logic! {
    fun double(n: i64) -> i64;
    double(n) = n + n;
    rel big(n: i64);
    big(n) :- duoble(n) + 1 > 10; // error
}

fn main() {}
