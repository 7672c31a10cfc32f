use logic_runtime::prelude::*;

logic! {
    #[det(xs -> m)] // error
    rel unknown(xs: Vec<i64>, n: usize);
    unknown(_, 0);

    #[det(n -> result)] // error
    fun result_is_named(n: i64) -> i64;
    result_is_named(n) = n;

    #[semidet(a -> a)] // error
    rel twice(a: i64);
    twice(1);

    #[det] // error
    fun bare(n: i64) -> i64;
    bare(n) = n;

    #[det(+a, -b)] // error
    rel signs(a: i64, b: i64);
    signs(a, a);

    #[det(a -> b)] // error
    lazy fun binds(a: i64, b: i64) -> i64;
    binds(a, a) = a;
}

fn main() {}
