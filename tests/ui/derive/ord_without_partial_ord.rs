use logic_runtime::prelude::*;

#[derive(Logic)]
#[logic(ord)] // error
struct Rank(u8);

fn main() {}
