use logic_runtime::prelude::*;

logic! {
    rel size(text: String, n: i64);
    size(text, n) :- n == { text.len() }; // error
}

fn main() {}
