use logic_runtime::prelude::*;

struct User(u32);

logic! {
    rel known();
    known() :- _ == User(0); // error
}

fn main() {}
