use logic_runtime::prelude::*;

logic! {
    rel parent(a: String, b: String);
    parent("ann", "bob");
    rel grandparent(a: String, b: String);
    grandparent(a, b) :- parent(a, middle), parent(midle, b); // error
}

fn main() {}
