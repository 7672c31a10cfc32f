//! All solutions of 8 queens, for comparing strategies.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{queens::place, rep};

logic! {
    pub rel work();
    work() :- queens(_);

    rel queens(qs: Vec<i64>);
    queens(qs) :- place([1, 2, 3, 4, 5, 6, 7, 8], [], qs);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let solutions: Answers<S, _> = query!(|qs| queens(qs));
    Ok(solutions.to_vec()?.len().to_string())
}
