use logic_runtime::prelude::*;

logic! {
    rel letter(c: char);
    letter(c) :- c within 'a'..='z'; // error
}

fn main() {}
