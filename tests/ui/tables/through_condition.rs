use logic_runtime::prelude::*;

logic! {
    #[table]
    rel even(n: i64);
    even(n) :- if odd(n) { false }; // error
    rel odd(n: i64);
    odd(n) :- n > 0, even(n - 1);
}

fn main() {}
