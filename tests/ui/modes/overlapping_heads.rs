use logic_runtime::prelude::*;

logic! {
    #[det(n)]
    fun fib(n: u64) -> u64;
    fib(0) = 0;
    fib(1) = 1;
    fib(n) = fib(n - 1) + fib(n - 2); // error
}

fn main() {}
