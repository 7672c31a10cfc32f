use logic_runtime::prelude::*;

logic! {
    grammar digit() over char;
    digit() --> [true]; // error
}

fn main() {}
