use logic_runtime::prelude::*;

logic! {
    fun double(n: i64) -> i64;
    double(n) = n + n;
}

fn main() {
    let _: Dfs<_> = query!(|n| double(2, n)); // error
}
