use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<()> = query!(|| _ == { std::time::Instant::now() }); // error
}
