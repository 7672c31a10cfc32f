use logic_runtime::prelude::*;

logic! {
    rel bit(n: i64);
    bit(n) :- (n == 0; n == 1); // error
}

fn main() {}
