use logic_runtime::prelude::*;

logic! {
    rel age(name: String, years: i64);
    age("ann", "forty"); // error
}

fn main() {}
