use logic_runtime::lists;
use logic_runtime::prelude::*;

logic! {
    #[det(xs)]
    fun newest(xs: Vec<i64>) -> i64;
    newest(xs) = x :- lists::last(xs, x); // error
}

fn main() {}
