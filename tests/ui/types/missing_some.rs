use logic_runtime::prelude::*;

logic! {
    rel limit(n: Option<i64>);
    limit(3); // error
}

fn main() {}
