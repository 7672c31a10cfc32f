use logic_runtime::prelude::*;

logic! {
    #[table] // error
    fun double(n: i64) -> i64;
    double(n) = n + n;
}

fn main() {}
