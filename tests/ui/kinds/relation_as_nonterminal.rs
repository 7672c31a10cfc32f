use logic_runtime::prelude::*;

logic! {
    rel vowel(c: char);
    vowel('a');
    grammar letter(c: char) over char;
    letter(c) --> [c], vowel(c); // error
}

fn main() {}
