use logic_runtime::prelude::*;

logic! {
    rel byte(n: i64, b: u8);
    byte(n, b) :- n as u8 == b; // error
}

fn main() {}
