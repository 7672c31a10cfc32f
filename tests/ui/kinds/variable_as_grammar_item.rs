use logic_runtime::prelude::*;

logic! {
    grammar keyword(word: Vec<char>) over char;
    keyword(word) --> word, " "; // error
}

fn main() {}
