use logic_runtime::prelude::*;

logic! {
    facts edge(a: i64, b: i64);
    rel path(a: i64, b: i64);
    path(a, b) <- edge(a, b); // error
}

fn main() {}
