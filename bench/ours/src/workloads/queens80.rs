//! The first solution of 80 queens.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{queens11::queens, rep};

logic! {
    pub rel work();
    work() :- once queens(80, _);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let board: Answers<S, Vec<i64>> = query!(|qs| once queens(80, qs));
    let qs = board.first()?.unwrap_or_default();
    let is_safe = |&at: &usize| qs[at + 1..].iter().zip(1..).all(|(y, d)| ![0, d].contains(&(y - qs[at]).abs()));
    Ok((0..qs.len()).filter(is_safe).count().to_string())
}
