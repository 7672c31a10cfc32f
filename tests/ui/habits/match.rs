use logic_runtime::prelude::*;

logic! {
    rel zero(n: i64);
    zero(n) :- match n { 0 => true }; // error
}

fn main() {}
