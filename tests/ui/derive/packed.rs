use logic_runtime::prelude::*;

#[derive(Logic)]
#[repr(C, packed)] // error
struct Header(u8, u64);

fn main() {}
