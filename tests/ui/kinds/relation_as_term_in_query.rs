use logic_runtime::prelude::*;

use logic_runtime::lists::length;

fn main() {
    let _: Dfs<_> = query!(|n| n == length([1, 2])); // error
}
