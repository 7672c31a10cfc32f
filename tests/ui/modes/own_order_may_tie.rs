use logic_runtime::prelude::*;

#[derive(Logic, PartialEq, Eq, PartialOrd, Ord)]
struct Name(String);

logic! {
    #[det(a, b)]
    fun rank(a: Name, b: Name) -> i8;
    rank(a, b) = -1 :- a < b; // error
    rank(a, b) = 0 :- a == b;
    rank(a, b) = 1 :- a > b;
}

fn main() {}
