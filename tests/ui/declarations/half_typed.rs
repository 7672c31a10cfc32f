use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b); // error
    edge(1, 2);
}

fn main() {}
