use logic_runtime::prelude::*;

fn main() {
    let names = vec!["ann".to_owned()];
    let _: Dfs<_> = query!(|name| name in { names }); // error
}
