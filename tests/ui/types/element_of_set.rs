use logic_runtime::prelude::*;

logic! {
    rel has_text(numbers: std::collections::HashSet<u8>, text: String);
    has_text(numbers, text) :- text in numbers; // error
}

fn main() {}
