use logic_runtime::prelude::*;

logic! {
    rel twice(f: Rel<(i64, i64)>, a: i64);
    twice(f, a) :- f(a); // error
}

fn main() {}
