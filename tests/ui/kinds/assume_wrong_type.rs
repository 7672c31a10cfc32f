use logic_runtime::prelude::*;

logic! {
    facts bird(name: String);
}

fn main() {
    let _: Dfs<_> = query!(|| assume bird('s') { bird("sam") }); // error
}
