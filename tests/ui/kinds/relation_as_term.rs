use logic_runtime::prelude::*;

logic! {
    rel double(n: i64, m: i64);
    double(n, n + n);
    rel four(n: i64);
    four(n) :- n == double(2); // error
}

fn main() {}
