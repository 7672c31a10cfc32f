use logic_runtime::prelude::*;

logic! {
    edge(1, 2); // error
    edge(2, 3);
    rel start(n: i64);
    start(n) :- edge(n, _);
}

fn main() {}
