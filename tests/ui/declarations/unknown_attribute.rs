use logic_runtime::prelude::*;

logic! {
    #[tabled] // error
    rel edge(a: i64, b: i64);
    edge(1, 2);
}

fn main() {}
