use logic_runtime::prelude::*;

logic! {
    rel letter(x: i64, text: String);
    letter(x, text) :- x in { text.into_bytes() }; // error
}

fn main() {}
