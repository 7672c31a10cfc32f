use logic_runtime::prelude::*;

logic! {
    fun name(n: i64) -> String;
    name(n) = n; // error
}

fn main() {}
