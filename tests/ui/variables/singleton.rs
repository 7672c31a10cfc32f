use logic_runtime::prelude::*;

logic! {
    rel first(list: Vec<i64>, x: i64);
    first([x, ..rest], x); // error
}

fn main() {}
