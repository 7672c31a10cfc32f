use logic_runtime::prelude::*;

logic! {
    #[det(n -> sign)]
    rel sign(n: i64, sign: i64);
    sign(n, s) :- if n > 0 { s == 1 }; // error
}

fn main() {}
