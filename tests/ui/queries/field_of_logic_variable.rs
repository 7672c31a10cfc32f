use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<(u8, u8)> = query!(|pair| pair == (1, 2), pair.0 < 2); // error
}
