use logic_runtime::prelude::*;

logic! {
    rel largest(n: i64);
    largest(i64::MAX); // error
}

fn main() {}
