use logic_runtime::prelude::*;

logic! {
    rel holds(f: Rel<(i64,)>, c: char);
    holds(f, c) :- f(c); // error
}

fn main() {}
