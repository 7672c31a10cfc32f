#![deny(warnings)]
use logic_runtime::prelude::*;

logic! {
    grammar sum() over char;
    sum() --> product(), "+", sum(); // error
    grammar product() over char;
    product() --> sum(), "*" | "1";
}

fn main() {}
