use logic_runtime::prelude::*;

logic! {
    fun double(n: i64) -> i64;
    double(n) = n + n;
}

fn main() {
    let _: Dfs<_> = query!(|x| x == double(1, 2)); // error
}
