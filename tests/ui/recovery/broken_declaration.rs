use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: &str); // error
    edge(1, "b");
}

logic! {
    rel start(n: i64);
    start(n) :- edge(n, _), logic_runtime::lists::all(edge(n, ..), ["b"]);
}

fn main() {
    let _: Dfs<_> = query!(|a, b| edge(a, b), start(a));
}
