use logic_runtime::prelude::*;

logic! {
    rel byte(n: u8);
    byte(1);
}

fn main() {
    let _: Dfs<_> = query!(|| byte(300)); // error
}
