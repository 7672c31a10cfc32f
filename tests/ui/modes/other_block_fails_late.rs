use logic_runtime::prelude::*;

logic! {
    lazy fun half(n: i64) -> i64;
    half(n) = n / 2 :- n % 2 == 0;

    #[semidet(n -> halves)]
    rel boxed(n: i64, halves: Vec<i64>);
    boxed(n, [half(n)]);
}

logic! {
    #[det(n)]
    fun or_nothing(n: i64) -> Vec<i64>;
    or_nothing(n) = if boxed(n, halves) { halves } else { [] }; // error
}

fn main() {}
