use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64);
    edge(1, 2);
}

fn main() {
    let _: Dfs<_> = query!(|x| edge(x, y)); // error
}
