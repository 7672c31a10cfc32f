use logic_runtime::prelude::*;

logic! {
    fun positive(n: i64) -> bool;
    positive(n) = n > 0; // error
}

fn main() {}
