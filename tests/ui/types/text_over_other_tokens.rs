use logic_runtime::prelude::*;

logic! {
    grammar zero() over u8;
    zero() --> "zero"; // error
}

fn main() {}
