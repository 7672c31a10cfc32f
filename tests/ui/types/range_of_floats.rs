use logic_runtime::prelude::*;

logic! {
    rel unit(x: f64);
    unit(x) :- x in 0.0..1.0; // error
}

fn main() {}
