use logic_runtime::prelude::*;

logic! {
    rel name(name: String);
    name("a");

    rel wrong(n: i64);
    wrong([x for name(x)].count()); // error
    wrong(n) :- n == [x for x in 0..n].min(); // error

    rel joined(all: String);
    joined([x for name(x)].sum()); // error
}

fn main() {}
