use logic_runtime::prelude::*;

logic! {
    rel once(n: i64); // error
    once(1);
}

fn main() {}
