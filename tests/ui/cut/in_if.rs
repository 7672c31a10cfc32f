use logic_runtime::prelude::*;

logic! {
    rel small(n: i64);
    small(n) :- if n < 9 { ! }; // error
}

fn main() {}
