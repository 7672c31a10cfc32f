use logic_runtime::prelude::*;

logic! {
    rel paint(colour: Colour); // error
    paint(_);
    rel any_paint();
    any_paint() :- paint(_);
}

fn main() {}
