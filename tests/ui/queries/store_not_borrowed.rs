use logic_runtime::prelude::*;

logic! {
    facts edge(a: i64, b: i64);
}

fn main() {
    let facts = Facts::new();
    let _: Dfs<_> = query!(facts, |n| edge(1, n)); // error
}
