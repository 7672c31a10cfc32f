use logic_runtime::prelude::*;

logic! {
    rel age(name: String, years: i64);
    age("ann", 40);
}

fn main() {
    let _: Dfs<_> = query!(|name| age(name, 'x')); // error
}
