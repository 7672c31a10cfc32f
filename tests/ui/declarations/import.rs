use logic_runtime::prelude::*;

logic! {
    use logic_runtime::lists::member; // error
    rel any(n: i64);
    any(_);
}

fn main() {}
