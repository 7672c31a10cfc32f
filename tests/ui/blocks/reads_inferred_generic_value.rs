use logic_runtime::prelude::*;

logic! {
    rel shown<T>(x: T);
    shown(x) :- y == x, { drop(y); true }; // error
}

fn main() {}
