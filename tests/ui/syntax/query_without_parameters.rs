use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<()> = query!(1 < 2); // error
}
