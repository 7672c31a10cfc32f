use logic_runtime::prelude::*;

logic! {
    #[det(xs)]
    fun total(xs: Vec<i64>) -> i64; // error
    total([x]) = x;
    total([x, y, ..rest]) = x + total([y, ..rest]);
}

fn main() {}
