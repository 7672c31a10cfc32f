use logic_runtime::prelude::*;

logic! {
    lazy fun head(xs: Vec<u8>) -> u8;
    head([x, .._]) = x;

    #[det(xs -> first)]
    rel first_or_zero(xs: Vec<u8>, first: u8);
    first_or_zero(xs, x) :- if x == head(xs) { true } else { x == 0 }; // error
}

fn main() {}
