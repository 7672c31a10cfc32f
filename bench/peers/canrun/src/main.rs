//! nrev, queens, zebra and splits in canrun.
//!
//! canrun queues its forks instead of taking them in order, so Prolog's clauses would not search the same tree.
//! These programs select a clause by projecting the argument that is known, which can only save work.

mod lists;
mod queens;
mod zebra;

use canrun::{Goal, Query, StateIterator, Value};
use harness::Workload;
use lists::{nrev, one_to, splits};

/// The number of answers, which are not copied.
fn exhaust(goal: impl Goal) -> usize {
    goal.into_states().count()
}

fn repeat<G: Goal>(count: u64, goal: impl Fn() -> G) {
    for _ in 0..count {
        std::hint::black_box(exhaust(goal()));
    }
}

fn main() -> std::process::ExitCode {
    harness::serve(&[
        Workload {
            name: "nrev",
            bench: |count| repeat(count, || nrev(one_to(30), Value::var())),
            check: || {
                let reversed = Value::var();
                nrev(one_to(30), reversed.clone()).query(reversed).map(|list| format!("{list:?}")).collect()
            },
        },
        Workload {
            name: "queens",
            bench: |count| repeat(count, queens::ten),
            check: || exhaust(queens::ten()).to_string(),
        },
        Workload {
            name: "zebra",
            bench: |count| repeat(count, || zebra::puzzle(Value::var(), Value::var())),
            check: || {
                let (zebra, water) = (Value::var(), Value::var());
                let owners = zebra::puzzle(zebra.clone(), water.clone()).query((zebra, water));
                owners.map(|(zebra, water)| format!("[{zebra}-{water}]")).collect()
            },
        },
        Workload {
            name: "splits",
            bench: |count| {
                let list = one_to(1000);
                repeat(count, || splits(Value::var(), Value::var(), list.clone()));
            },
            check: || exhaust(splits(Value::var(), Value::var(), one_to(1000))).to_string(),
        },
    ])
}
