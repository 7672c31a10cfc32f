use logic_runtime::prelude::*;

#[derive(Logic)]
struct Reading {
    #[logic(opaque)]
    level: std::ops::Range<f64>, // error
    raw: Opaque<f32>, // error
}

fn main() {}
