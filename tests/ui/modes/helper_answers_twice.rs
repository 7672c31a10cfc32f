use logic_runtime::prelude::*;

logic! {
    #[semidet(xs -> x)]
    rel pick(xs: Vec<i64>, x: i64);
    pick(xs, x) :- any(xs, x), x > 0; // error

    rel any(xs: Vec<i64>, x: i64);
    any([x, .._], x);
    any([_, ..xs], x) :- any(xs, x);
}

fn main() {}
