use logic_runtime::prelude::*;

logic! {
    facts edge(a: i64, b: &str); // error
}

fn main() {
    let mut facts = Facts::new();
    facts.insert(edge(1, "b"));
    let _: Dfs<_> = query!(&facts, |a, b| edge(a, b));
}
