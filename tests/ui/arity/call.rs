use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64);
    edge(1, 2);
    rel start(n: i64);
    start(n) :- edge(n); // error
}

fn main() {}
