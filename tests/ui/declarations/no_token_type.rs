use logic_runtime::prelude::*;

logic! {
    grammar blank(); // error
    blank() --> " ";
}

fn main() {}
