use logic_runtime::prelude::*;

logic! {
    rel weight(kilos: f32);
    weight(1e40); // error
}

fn main() {}
