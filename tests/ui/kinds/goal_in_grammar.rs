use logic_runtime::prelude::*;

logic! {
    grammar other(c: char) over char;
    other(c) --> [c], not c == 'a'; // error
}

fn main() {}
