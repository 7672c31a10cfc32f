use logic_runtime::prelude::*;

logic! {
    rel empty(text: String);
    empty(text) :- text.len() == 0; // error
}

fn main() {}
