use logic_runtime::prelude::*;

logic! {
    rel edge(i64, i64); // error
    edge(1, 2);
}

fn main() {}
