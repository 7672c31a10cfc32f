use logic_runtime::prelude::*;

logic! {
    grammar digit(c: char) over char;
    digit(c) --> [c], { c.is_ascii_digit() };
    rel is_digit(c: char);
    is_digit(c) :- digit(c); // error
}

fn main() {}
