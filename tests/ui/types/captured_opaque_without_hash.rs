use logic_runtime::prelude::*;

fn main() {
    let weights = vec![Opaque::new(0.5_f64)];
    let _: Dfs<()> = query!(|| _ in weights); // error
}
