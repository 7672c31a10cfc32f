use logic_runtime::prelude::*;

logic! {
    facts edge(a: i64, b: i64);
}

fn main() {
    Facts::new().insert(edge(1, "two")); // error
}
