use logic_runtime::prelude::*;

logic! {
    rel long(text: String);
    long(text) :- { txet.len() > 3 }; // error
}

fn main() {}
