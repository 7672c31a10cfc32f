use logic_runtime::prelude::*;

logic! {
    rel name(text: String);
    name('ann); // error
}

fn main() {}
