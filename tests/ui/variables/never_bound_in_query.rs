use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<_> = query!(|n: i64| n > _limit); // error
}
