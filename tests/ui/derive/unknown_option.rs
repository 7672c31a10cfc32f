use logic_runtime::prelude::*;

#[derive(Logic)]
#[logic(rename = "id")] // error
struct Id(u32);

fn main() {}
