use logic_runtime::prelude::*;

logic! {
    rel first(list: Vec<T>, n: i64); // error
    first([_], 1);
}

fn main() {}
