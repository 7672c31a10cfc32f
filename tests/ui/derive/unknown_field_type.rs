use logic_runtime::prelude::*;

#[derive(Logic)]
struct Event {
    at: Instnt, // error
}

fn main() {}
