use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64);
    edge(1, 'b'); // error
    edge(2); // error
    rel path(a: i64, b: i64);
    path(a, b) :- edge(a, b) && a < b; // error
    path(a, b) :- edge(a, via), pth(via, b); // error
    path(a, b) :- edge(a, _); // error
}

fn main() {}
