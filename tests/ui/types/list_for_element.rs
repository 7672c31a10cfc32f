use logic_runtime::prelude::*;

logic! {
    rel size(n: i64);
    size([1]); // error
}

fn main() {}
