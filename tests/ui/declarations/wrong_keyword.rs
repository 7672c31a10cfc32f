use logic_runtime::prelude::*;

logic! {
    relation edge(a: i64, b: i64); // error
    edge(1, 2);
}

fn main() {}
