use logic_runtime::prelude::*;

logic! {
    rel parent(a: String, b: String);
    parent("ann", "bob");
}

logic! {
    rel child(a: String, b: String);
    child(a, b) :- parnet(b, a); // error
}

fn main() {}
