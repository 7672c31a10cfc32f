use logic_runtime::prelude::*;

fn above(limit: &i64) -> Dfs<i64> {
    query!(|n| n in 1..9, { n > *limit }) // error
}

fn main() {
    above(&1);
}
