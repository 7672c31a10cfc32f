use logic_runtime::prelude::*;

logic! {
    rel apply(f: i64, x: i64);
    apply(f, x) :- f(x); // error
}

fn main() {}
