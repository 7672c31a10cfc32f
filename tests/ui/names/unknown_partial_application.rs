use logic_runtime::prelude::*;

logic! {
    rel small(n: i64);
    small(n) :- n < 10;
}

fn main() {
    let _: Dfs<_> = query!(|| logic_runtime::lists::all(smal(..), [1, 2])); // error
}
