use logic_runtime::prelude::*;

struct User(u32);

logic! {
    rel root(user);
    root(User(0)); // error
}

fn main() {}
