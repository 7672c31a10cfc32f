use logic_runtime::prelude::*;

logic! {
    #[semidet(n -> m)]
    #[assumable]
    rel next(n: i64, m: i64); // error
    next(n, n + 1);
}

fn main() {}
