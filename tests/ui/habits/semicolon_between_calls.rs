use logic_runtime::prelude::*;

logic! {
    facts mother(a: i64, b: i64);
    rel father(a: i64, b: i64);
    father(1, 2);
    rel parent(a: i64, b: i64);
    parent(a, b) :- mother(a, b); father(a, b); // error
}

fn main() {}
