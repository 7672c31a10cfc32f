use logic_runtime::prelude::*;

logic! {
    #[table(join(n, missing))] // error
    rel a(n: i64);
    a(1);

    fun is_less(a: i64, b: i64) -> bool;
    is_less(a, b) = { a < b };

    #[table(join(n, is_less))] // error
    rel b(n: i64);
    b(1);

    rel both(a: i64, b: i64);
    both(a, a);

    #[table(join(n, both))] // error
    rel c(n: i64);
    c(1);
}

fn main() {}
