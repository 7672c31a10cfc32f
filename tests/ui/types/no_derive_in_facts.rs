use logic_runtime::prelude::*;

struct User(u32);

logic! {
    facts admin(user: User); // error
}

fn main() {}
