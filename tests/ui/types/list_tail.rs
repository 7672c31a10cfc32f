use logic_runtime::prelude::*;

logic! {
    rel push(x: i64, xs: Vec<i64>);
    push(x, [0, ..x]); // error
}

fn main() {}
