use logic_runtime::prelude::*;

#[derive(Logic)]
#[logic(skip)] // error
struct Whole(u8);

#[derive(Logic)]
struct Field(#[logic(ord)] u8); // error

#[derive(Logic)]
struct Twice(#[logic(skip, opaque)] u8); // error

#[derive(Logic)]
struct Quoted(#[logic(via = "u16")] u8); // error

#[derive(Logic)]
enum Variant {
    #[logic(skip)] // error
    Hidden,
}

fn main() {}
