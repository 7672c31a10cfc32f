use logic_runtime::prelude::*;

logic! {
    rel below(x: i64, n: i64);
    below(x, n) :- x in { n }; // error
}

fn main() {}
