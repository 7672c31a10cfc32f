use logic_runtime::lists::member;
use logic_runtime::prelude::*;

logic! {
    #[semidet(x, xs)]
    rel contains(x: i64, xs: Vec<i64>);
    contains(x, xs) :- member(x, xs); // error
}

fn main() {}
