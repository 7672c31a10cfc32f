use logic_runtime::prelude::*;

logic! {
    rel name(text: String);
    name(String::from("ann")); // error
}

fn main() {}
