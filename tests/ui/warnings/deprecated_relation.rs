#![deny(warnings)]
use logic_runtime::prelude::*;

logic! {
    #[deprecated = "use `edge`"]
    rel arc(a: i64, b: i64);
    arc(1, 2);
}

fn main() {
    let _: Dfs<_> = query!(|n| arc(1, n)); // error
}
