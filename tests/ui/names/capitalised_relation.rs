use logic_runtime::prelude::*;

logic! {
    rel Edge(a: i64, b: i64); // error
    Edge(1, 2);
    rel start(n: i64);
    start(n) :- Edge(n, _);
}

fn main() {}
