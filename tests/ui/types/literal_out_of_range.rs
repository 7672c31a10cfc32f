use logic_runtime::prelude::*;

logic! {
    rel byte(n: u8);
    byte(256); // error
}

fn main() {}
