use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<_> = query!(|x| member(x, [1, 2])); // error
}
