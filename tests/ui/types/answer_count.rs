use logic_runtime::prelude::*;

logic! {
    rel age(name: String, years: i64);
    age("ann", 40);
}

fn main() {
    let _: Dfs<i64> = query!(|name, years| age(name, years)); // error
}
