use logic_runtime::prelude::*;

#[derive(Logic, PartialEq, Eq, Hash)]
#[logic(opaque)]
struct Email(String); // error

fn main() {}
