use logic_runtime::prelude::*;

logic! {
    facts wed(name: String);
    rel single(name: String);
    single(name) :- !wed(name); // error
}

fn main() {}
