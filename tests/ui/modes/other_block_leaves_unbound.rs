use logic_runtime::lists::length;
use logic_runtime::prelude::*;

logic! {
    #[det(n -> list)]
    rel blanks(n: usize, list: Vec<i64>);
    blanks(n, list) :- length(list, n); // error
}

fn main() {}
