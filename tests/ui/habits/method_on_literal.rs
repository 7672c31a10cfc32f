use logic_runtime::prelude::*;

logic! {
    rel name(text: String);
    name(text) :- text == "ann".to_string(); // error
}

fn main() {}
