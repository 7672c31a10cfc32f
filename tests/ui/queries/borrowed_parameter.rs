use logic_runtime::prelude::*;

fn main() {
    let _: Dfs<_> = query!(|text: &str| text == "a"); // error
}
