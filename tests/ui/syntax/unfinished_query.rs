use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<i64> = query!(|n| n ==); // error
}
