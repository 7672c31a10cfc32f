use logic_runtime::prelude::*;

#[derive(Logic)]
struct Name<'a>(&'a str); // error

fn main() {}
