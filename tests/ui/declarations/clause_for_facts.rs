use logic_runtime::prelude::*;

logic! {
    facts edge(a: i64, b: i64);
    edge(1, 2); // error
    edge(2, 3);
}

fn main() {}
