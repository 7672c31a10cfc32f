use logic_runtime::prelude::*;

logic! {
    rel likes(a, b);
    likes('ann, bob); // error
}

fn main() {}
