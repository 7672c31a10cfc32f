use logic_runtime::prelude::*;

logic! {
    grammar zero() over u8;
    zero() --> [0];
    grammar word() over char;
    word() --> zero(); // error
}

fn main() {}
