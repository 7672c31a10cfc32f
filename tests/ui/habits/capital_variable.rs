use logic_runtime::prelude::*;

logic! {
    rel same(a: i64, b: i64);
    same(X, X); // error
}

fn main() {}
