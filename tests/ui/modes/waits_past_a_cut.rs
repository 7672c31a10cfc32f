use logic_runtime::prelude::*;

logic! {
    #[semidet(limit -> n)]
    rel small(limit: i64, n: i64);
    small(limit, n) :- n < limit, !, n == 1; // error
}

fn main() {}
