use logic_runtime::prelude::*;

logic! {
    rel large(n: i64);
    large(n) :- not (n < 9, !); // error
}

fn main() {}
