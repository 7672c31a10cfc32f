use logic_runtime::prelude::*;

logic! {
    enum Colour { Red, Green } // error
    rel any(n: i64);
    any(_);
}

fn main() {}
