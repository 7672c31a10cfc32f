use logic_runtime::prelude::*;

logic! {
    rel big(n: u128);
    big(340282366920938463463374607431768211456); // error
}

fn main() {}
