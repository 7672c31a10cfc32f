use logic_runtime::prelude::*;

logic! {
    rel name(text: str); // error
    name("ann");
}

fn main() {}
