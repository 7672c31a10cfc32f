use logic_runtime::prelude::*;

logic! {
    rel any(n: i64);
    pub any(_); // error
}

fn main() {}
