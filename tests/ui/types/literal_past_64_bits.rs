use logic_runtime::prelude::*;

logic! {
    rel big(n: u64);
    big(18446744073709551616); // error
}

fn main() {}
