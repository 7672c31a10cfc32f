use logic_runtime::prelude::*;

logic! {
    #[semidet(total -> n)]
    rel double(n: i64, total: i64);
    double(n, total) :- total == n + n; // error
}

fn main() {}
