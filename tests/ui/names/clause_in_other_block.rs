use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64);
    edge(1, 2);
}

logic! {
    edge(2, 3); // error
}

fn main() {
    let _: Dfs<_> = query!(|n| edge(1, n));
}
