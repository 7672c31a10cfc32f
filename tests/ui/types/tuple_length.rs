use logic_runtime::prelude::*;

logic! {
    rel origin(point: (i64, i64));
    origin((0, 0, 0)); // error
}

fn main() {}
