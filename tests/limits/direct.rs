//! Direct code uses the native stack, and must keep every limit all the same.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::common::{on_small_stack, scaled};
use crate::peak;

const MILLION: u64 = scaled(1_000_000) as u64;

logic! {
    rel ping(n: u64, d: u64);
    ping(0, 0);
    ping(n, d + 1) :- n > 0, pong(n - 1, d);
    rel pong(n: u64, d: u64);
    pong(n, d) :- if n % 2 == 0 { ping(n, d) } else { ping(n, e), d == e };

    /// Each level leaves a choice point and a frame.
    rel descend(n: u64, d: u64);
    descend(0, 0);
    descend(n, d + 1) :- n > 0, descend(n - 1, d);
    descend(n, 0) :- n % 250_000 == 1;

    /// Each level is inside a region of the one before.
    rel negated(n: u64);
    negated(n) :- n > 0, not negated(n - 1);

    rel gathered(n: u64, d: u64);
    gathered(0, 0);
    gathered(n, d + 1) :- n > 0, [e for gathered(n - 1, e)] == [d];

    /// Each level is a call of the general code, and a Rust block.
    rel applied(n: u64, d: u64);
    applied(0, 0);
    applied(n, d) :- n > 0, again == applied(..), again(n - 1, (e: u64)), d == { e + 1 };

    rel round(n: u64);
    round(0);
    round(n) :- n > 0, again == round(..), again(n - 1);

    rel grow(n: u64, list: Vec<u64>);
    grow(n, [n, ..rest]) :- n > 0, grow(n + 1, rest);

    rel spin(n: u64);
    spin(n) :- n > 0, x in 0..n, y in 0..n, x + y > 2 * n;

    /// It has 2^30 alternatives, and they take no step.
    rel branch_out(n: u64);
    branch_out(n) :-
        (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1),
        (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1),
        (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1),
        (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1),
        (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1), (n > 0 | n > 1),
        n < 1;

    /// Each level runs a query of its own from a Rust block, under direct code that is some way down.
    rel nest(queries: u64, depth: u64);
    nest(0, _);
    nest(n, 0) :- n > 0, { run_nested(n - 1) };
    nest(n, depth) :- n > 0, depth > 0, nest(n, depth - 1), n > 0;
}

logic! {
    rel explode(n: u64);
    explode(n) :- n > 0, ping(n, d), { assert!(d == 0); true };

    #[table]
    rel tabled(n: u64);
    tabled(1);
}

#[test]
fn a_machine_is_as_good_as_new_after_a_panic_under_direct_code() {
    let mut search = query!(|| explode(2)).dfs();
    assert!(catch_unwind(AssertUnwindSafe(|| search.next())).is_err());
    drop(search);
    assert_eq!(query!(|n| tabled(n)).dfs().timeout(Duration::from_secs(60)).to_vec(), Ok(vec![1]));
}

fn run_nested(queries: u64) -> bool {
    query!(|| nest(queries, 1000)).dfs().holds() == Ok(true)
}

#[test]
fn a_million_levels_fit_on_a_small_stack() {
    on_small_stack(|| {
        let n = MILLION;
        assert_eq!(query!(|d| ping(n, d)).dfs().to_vec(), Ok(vec![n]));
        assert_eq!(query!(|d| ping(n, d)).bfs().to_vec(), Ok(vec![n]));
        assert_eq!(query!(|d| descend(n, d)).dfs().take(2).collect::<Vec<_>>(), [Ok(n), Ok(n - 1)]);
        assert_eq!(query!(|| negated(n + 1)).dfs().holds(), Ok(true));
        assert_eq!(query!(|d| gathered(n / 10, d)).dfs().to_vec(), Ok(vec![n / 10]));
        assert_eq!(query!(|d| applied(n / 10, d)).dfs().to_vec(), Ok(vec![n / 10]));
    });
}

#[test]
fn nested_queries_share_the_stack_budget() {
    assert!(on_small_stack(|| run_nested(6)));
}

#[test]
fn a_loop_through_the_general_code_leaves_no_frames() {
    let n = MILLION / 2;
    let bytes = peak(|| assert_eq!(query!(|| round(n)).dfs().max_memory(1 << 19).holds(), Ok(true)));
    assert!(bytes < 1 << 20, "{bytes}");
}

#[test]
fn every_limit_holds() {
    let kind = |search: Dfs<()>| search.holds().unwrap_err().kind();
    let (n, soon) = (1_u64 << 40, Duration::from_millis(10));
    assert_eq!(kind(query!(|| grow(1, _xs), _xs == []).dfs().max_memory(1 << 20)), ErrorKind::MemoryLimit);
    assert_eq!(kind(query!(|| ping(n, _)).dfs().max_memory(1 << 20)), ErrorKind::MemoryLimit);
    assert_eq!(kind(query!(|| spin(n)).dfs().max_steps(10_000)), ErrorKind::StepLimit);
    assert_eq!(kind(query!(|| spin(n)).dfs().timeout(soon)), ErrorKind::Timeout);
    assert_eq!(kind(query!(|| branch_out(2), branch_out(2)).dfs().timeout(soon)), ErrorKind::Timeout);
}
