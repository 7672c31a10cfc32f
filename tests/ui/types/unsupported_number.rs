use logic_runtime::prelude::*;

logic! {
    rel weight(kilos: f32); // error
    weight(_);
}

fn main() {}
