use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64);
    egde(1, 2); // error
}

fn main() {}
