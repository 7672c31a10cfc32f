use logic_runtime::prelude::*;

logic! {
    fun double(n: i64) -> i64;
    double(n, m) :- m == n + n; // error
}

fn main() {}
