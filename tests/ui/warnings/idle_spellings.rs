#![deny(warnings)]
use logic_runtime::prelude::*;

logic! {
    rel not_first(pair: (i64, i64));
    not_first(pair) :- pair != (1, _rest); // error
}

fn main() {
    let n = 1;
    let _: Dfs<Vec<i64>> = query!(|ns| ns == [n * 10 for n in 1..4], not_first((2, 2))); // error
}
