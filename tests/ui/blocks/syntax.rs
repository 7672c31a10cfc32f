use logic_runtime::prelude::*;

logic! {
    rel odd(n: i64);
    odd(n) :- { n % == 1 }; // error
}

fn main() {}
