use logic_runtime::prelude::*;

use logic_runtime::lists::all;

fn main() {
    let _: Dfs<_> = query!(|| all(|a, b| a < b, [1, 2])); // error
}
