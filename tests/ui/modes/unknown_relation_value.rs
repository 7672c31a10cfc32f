use logic_runtime::prelude::*;

logic! {
    #[nondet(f, x -> y)]
    rel apply(f: Rel<(i64, i64)>, x: i64, y: i64);
    apply(f, x, y) :- f(x, y); // error
}

fn main() {}
