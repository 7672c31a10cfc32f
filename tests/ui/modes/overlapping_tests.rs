use logic_runtime::prelude::*;

logic! {
    #[semidet(a, b -> most)]
    rel max(a: i64, b: i64, most: i64);
    max(a, b, a) :- a >= b;
    max(a, b, b) :- a <= b; // error
}

fn main() {}
