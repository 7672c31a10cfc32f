use logic_runtime::prelude::*;

#[derive(Logic)]
union Bits { // error
    n: u64,
}

fn main() {}
