use logic_runtime::prelude::*;

use logic_runtime::lists::all;

logic! {
    rel small(n: i64);
    small(n) :- n < 9;
}

fn main() {
    let _: Dfs<_> = query!(|| all(small, [1, 2])); // error
}
