use logic_runtime::prelude::*;

logic! {
    rel join(a: String, b: String, c: String);
    join(a, b, c) :- c == a + b; // error
}

fn main() {}
