#![deny(warnings)]
use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<(i64, Term)> = query!(|a, b| a in 1..4); // error
    let _: Dfs<(i64, Term)> = query!(|a, _b| a in 1..4);
}
