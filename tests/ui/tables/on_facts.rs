use logic_runtime::prelude::*;

logic! {
    #[table] // error
    facts edge(from: i64, to: i64);
}

fn main() {}
