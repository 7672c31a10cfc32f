use logic_runtime::prelude::*;

logic! {
    rel byte(n: u8);
    byte(-1); // error
}

fn main() {}
