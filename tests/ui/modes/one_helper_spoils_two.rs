use logic_runtime::prelude::*;

logic! {
    rel rate(n: u8, rate: u8);
    rate(0, 0);
    rate(_, 5);

    #[det(n)]
    fun tax(n: u8) -> u8;
    tax(n) = r :- rate(n, r); // error

    #[det(n)]
    fun toll(n: u8) -> u8;
    toll(n) = r + 1 :- rate(n, r);
}

fn main() {}
