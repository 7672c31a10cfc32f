use logic_runtime::prelude::*;

use logic_runtime::lists::all;

logic! {
    rel vowel(c: char);
    vowel('a');
    rel good(xs: Vec<i64>);
    good(xs) :- all(vowel(..), xs); // error
}

fn main() {}
