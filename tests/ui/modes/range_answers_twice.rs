use logic_runtime::prelude::*;

logic! {
    #[semidet(n -> divisor)]
    rel divisor(n: u32, divisor: u32);
    divisor(n, d) :- d in 2..n, n % d == 0; // error
}

fn main() {}
