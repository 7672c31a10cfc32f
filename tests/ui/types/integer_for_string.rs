use logic_runtime::prelude::*;

logic! {
    rel name(text: String);
    name(7); // error
}

fn main() {}
