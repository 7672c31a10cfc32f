use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64);
    edge(1, 2);
    rel edge(a: i64, b: i64, weight: i64); // error
    edge(1, 2, 3);
}

fn main() {}
