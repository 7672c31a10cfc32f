use logic_runtime::prelude::*;

logic! {
    #[det(n -> root)]
    #[table]
    rel root(n: u8, root: u8);
    root(0, 0);
    root(n, r) :- n > 0, root(n % 7, r); // error
}

fn main() {}
