use logic_runtime::prelude::*;

logic! {
    rel small(n: i64);
    small(n) :- u8(n); // error
}

fn main() {}
