use logic_runtime::prelude::*;

logic! {
    rel letter(c: char);
    letter(c) :- c in [97, 98, 99]; // error
}

fn main() {}
