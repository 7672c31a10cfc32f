use logic_runtime::prelude::*;

logic! {
    #[det(xs -> n)]
    rel size(xs: Vec<i64>, n: usize);
    size(xs, n) :- lenght(xs, n); // error
}

fn main() {}
