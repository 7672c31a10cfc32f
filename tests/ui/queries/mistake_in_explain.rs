use logic_runtime::prelude::*;

logic! {
    rel age(name: String, years: i64);
    age("ann", 40);
}

fn main() {
    let _: Dfs<_> = explain!(|name| age(name, true)); // error
}
