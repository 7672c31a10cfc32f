use logic_runtime::prelude::*;

use logic_runtime::lists::member;

logic! {
    grammar letter(c: char) over char;
    letter(c) --> [c], member(c, "aeiou"); // error
}

fn main() {}
