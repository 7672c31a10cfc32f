use logic_runtime::prelude::*;

logic! {
    #[det(xs -> n)]
    rel size(xs, n); // error
    size([], 0);
    size([_, ..xs], n + 1) :- size(xs, n);
}

fn main() {}
