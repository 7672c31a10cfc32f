use logic_runtime::prelude::*;

logic! {
    rel next(a: std::num::NonZeroU8, b: std::num::NonZeroU8);
    next(a, b) :- b == a + a; // error
}

fn main() {}
