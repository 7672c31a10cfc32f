use logic_runtime::prelude::*;

logic! {
    rel bird(name: String);
    bird("tweety");
}

fn main() {
    let _: Dfs<_> = query!(|| assume bird("sam") { bird("sam") }); // error
}
