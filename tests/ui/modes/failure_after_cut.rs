use logic_runtime::prelude::*;

logic! {
    #[det(n -> root)]
    rel root(n: i64, root: i64);
    root(n, r) :-
        n > 0, !,
        r == n / 2,
        r * r == n; // error
    root(_, 0);
}

fn main() {}
