//! Long runs that must stay small, and runaways that must stop near their limit.

use harness::clock;
use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::sieve::from;
use crate::{Outcome, count, expect, memory};

logic! {
    /// Each step builds a list and drops the one before.
    rel churn(n: i64, scrap: Vec<i64>, last: i64);
    churn(0, [last, .._], last);
    churn(n, [x, .._], last) :- n > 0, churn(n - 1, [x + 1, n, x], last);

    rel walk(n: i64, stream: Vec<i64>, element: i64);
    walk(0, [x, .._], x);
    walk(n, [_, ..xs], x) :- n > 0, walk(n - 1, xs, x);

    rel deepen(n: i64, depth: i64);
    deepen(n, depth) :- n >= 0, deepen(n + 1, below), depth == below + 1;

    rel widen(n: i64);
    widen(n) :- n >= 0, widen(n + 1);
    widen(n) :- n >= 0, widen(n + 2);

    #[table]
    rel natural(n: i64);
    natural(0);
    natural(n + 1) :- natural(n);
}

pub fn long_run(case: &str, n: i64) -> Outcome {
    let answers: Dfs<i64> = match case {
        "garbage" => query!(|last| churn(n, [0], last)),
        "stream" => query!(|element| walk(n, from(0), element)),
        _ => return Err("expected garbage or stream".into()),
    };
    let (answer, cpu) = clock::timed(|| answers.first());
    println!("cpu={cpu}");
    expect(answer?, Some(n))
}

pub fn runaway(case: &str, limit: usize) -> Outcome {
    let end = match case {
        "recursion" => count(query!(|| deepen(0, _)).dfs().max_memory(limit)),
        "breadth" => count(query!(|| widen(0)).bfs().max_memory(limit)),
        "table" => count(query!(|| natural(_)).dfs().max_memory(limit)),
        _ => return Err("expected recursion, breadth or table".into()),
    };
    println!("allocated={}", memory::usage().peak_bytes);
    expect(end.map_err(|error| error.kind()), Err(ErrorKind::MemoryLimit))
}
