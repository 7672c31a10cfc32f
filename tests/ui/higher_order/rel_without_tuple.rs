use logic_runtime::prelude::*;

logic! {
    rel holds(f: Rel<i64>); // error
    holds(f) :- f(1);
}

fn main() {}
