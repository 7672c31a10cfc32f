use logic_runtime::prelude::*;

logic! {
    fun size(n: i64) -> i64;
    size(n) = if n < 0 { -n }; // error
}

fn main() {}
