use logic_runtime::prelude::*;

fn main() {
    let time = std::time::Instant::now();
    let _: Dfs<_> = query!(|| _ == time); // error
}
