use logic_runtime::prelude::*;

#[derive(Logic)]
enum Source {
    Fixed(u8, &'static str), // error
}

fn main() {}
