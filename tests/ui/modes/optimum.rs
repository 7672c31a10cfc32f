use logic_runtime::prelude::*;

logic! {
    #[det(n)]
    #[table(min(n))]
    rel least(n: i64);
    least(_); // error

    #[det(-> total)]
    rel sum(total: i64);
    sum([_x for _ in 0..3].sum()); // error
}

fn main() {}
