use logic_runtime::prelude::*;

logic! {
    facts step(a: i64, b: i64);
    #[table]
    rel wins(a: i64);
    wins(a) :- step(a, b), not wins(b); // error
}

fn main() {}
