use logic_runtime::prelude::*;

logic! {
    rel named(name: String);
    named("ann");
}

fn main() {
    let (number, numbers) = (3, [0.5]);
    let _: Dfs<()> = query!(|| named(number)); // error
    let _: Dfs<()> = query!(|| named(_name), _name in numbers); // error
    let _: Dfs<()> = query!(|| named(_name), _name in { 0..3 }); // error
}
