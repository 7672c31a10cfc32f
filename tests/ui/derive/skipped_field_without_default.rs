use logic_runtime::prelude::*;

#[derive(Logic)]
struct Session {
    #[logic(skip)]
    began: std::time::Instant, // error
}

fn main() {}
