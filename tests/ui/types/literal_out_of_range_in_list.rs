use logic_runtime::prelude::*;

logic! {
    rel byte(n: u8);
    byte(n) :- n in [254, 255, 256]; // error
}

fn main() {}
