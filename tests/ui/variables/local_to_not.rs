use logic_runtime::prelude::*;

logic! {
    facts edge(a: i64, b: i64);
    rel apart(a: i64, b: i64);
    apart(a, b) :- not edge(a, x), not edge(x, b); // error
}

fn main() {}
