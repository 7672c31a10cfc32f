use logic_runtime::prelude::*;

logic! {
    rel parent(a: String, b: String);
    parent("ann", "bob");
}

fn main() {
    let _: Dfs<_> = query!(|x| parnet("ann", x)); // error
}
