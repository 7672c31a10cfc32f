use logic_runtime::prelude::*;

enum Colour {
    Red,
    Green,
}

logic! {
    rel warm(colour: Colour); // error
    warm(Colour::Red);
    rel cold(colours: Vec<Colour>);
    cold([Colour::Green]);
}

fn main() {
    let _: Dfs<_> = query!(|| warm(Colour::Green));
}
