use logic_runtime::prelude::*;

logic! {
    rel move(from: i64, to: i64); // error
    move(1, 2);
    rel stuck(n: i64);
    stuck(n) :- not move(n, _);
}

fn main() {}
