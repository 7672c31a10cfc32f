use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64); // error
    #[assumable]
    rel closed(a: i64);
}

fn main() {}
