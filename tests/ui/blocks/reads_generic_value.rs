use logic_runtime::prelude::*;

logic! {
    rel shown<T>(x: T);
    shown(x) :- { drop(x); true }; // error
}

fn main() {}
