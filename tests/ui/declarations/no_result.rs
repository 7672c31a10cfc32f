use logic_runtime::prelude::*;

logic! {
    fun double(n: i64); // error
    double(n) = n + n;
}

fn main() {}
