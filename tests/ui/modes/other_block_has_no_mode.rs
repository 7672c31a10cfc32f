use logic_runtime::prelude::*;

logic! {
    rel small(n: i64);
    small(n) :- n < 10;
}

logic! {
    #[semidet(n)]
    rel check(n: i64);
    check(n) :- small(n); // error
}

fn main() {}
