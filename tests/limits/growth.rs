//! Work that could grow with the square of its input, and does not.
//!
//! None of it takes steps. Where no counter shows it, the input is so large that a quadratic run
//! would take over 10^10 operations, so the test only has to end.

use logic_runtime::lists::{append, length};
use logic_runtime::prelude::*;
use logic_runtime::terms::functor;

use crate::common::scaled;

const LARGE: usize = scaled(500_000);

logic! {
    rel zeros(list: Vec<usize>);
    zeros([0, ..rest]) :- zeros(rest), !;
    zeros([]);

    lazy fun lazy_zeros(n: usize) -> Vec<usize>;
    lazy_zeros(0) = [];
    lazy_zeros(n) = [0, ..lazy_zeros(n - 1)] :- n > 0;

    #[assumable]
    rel noted(fact: (usize, Vec<usize>));

    /// Each fact is asked for with a part left open, and has a list that is long by the end.
    rel note_each(n: usize, path: Vec<usize>);
    note_each(0, _);
    note_each(n, path) :-
        n > 0, not noted((n, _)), (true | false), assume noted((n, path)) { note_each(n - 1, [n, ..path]) };

    facts job(queue: usize, id: usize);
}

#[test]
fn nested_cuts() {
    let n = LARGE;
    assert_eq!(query!(|| length(_xs, n), _ in 0..2, zeros(_xs)).dfs().holds(), Ok(true));
    assert_eq!(query!(|| length(_xs, n), _ in 0..2, zeros(_xs)).bfs().holds(), Ok(true));
}

#[test]
fn goals_that_wait_on_a_growing_list() {
    let (n, old): (_, Vec<usize>) = (LARGE, (0..LARGE).collect());
    assert_eq!(query!(|| length(_new, n), _new != old, append(old, [], _new)).dfs().holds(), Ok(false));
    assert_eq!(query!(|| length(_open, n), _new != _open, append(_open, [], _new)).dfs().holds(), Ok(false));
    assert_eq!(query!(|| _a != _b, append(old, [], _a), append(old, [1], _b)).dfs().holds(), Ok(true));
    assert_eq!(query!(|| length(_xs, n), zeros(_xs), lazy_zeros(n) != _xs).dfs().holds(), Ok(false));
    assert_eq!(query!(|| functor(_, 'f, _arguments), length(_arguments, n)).dfs().holds(), Ok(true));
}

#[test]
fn nested_assumptions() {
    let n = LARGE / 5;
    assert_eq!(query!(|| note_each(n, [])).dfs().holds(), Ok(true));
    assert_eq!(query!(|| note_each(n, [0]) | note_each(n, [1])).bfs().count(), 2);
}

#[test]
fn removed_rows_are_stepped_over() {
    let n = LARGE / 2;
    let mut facts: Facts = (0..n).map(|id| job(id % 3, id)).collect();
    let mut drained = 0;
    while let Some(id) = query!(&facts, |id| job(0, id)).dfs().first().unwrap() {
        let _snapshot = facts.clone();
        drained += usize::from(facts.remove(job(0, id)));
    }
    assert_eq!(drained, n.div_ceil(3));
}

#[test]
fn a_change_to_a_clone_copies_few_rows() {
    const TRIALS: usize = 200;
    let mut base: Facts = (0..20_000).map(|id| job(0, id)).collect();
    let yesterday = base.clone();
    base.extend((20_000..40_000).map(|id| job(0, id)));
    drop(yesterday);
    // The next removal leaves more rows removed than not.
    (0..20_000).for_each(|id| assert!(base.remove(job(0, 2 * id))));
    let allocated = allocation_counter::measure(|| {
        for id in 0..TRIALS {
            let mut trial = base.clone();
            assert!(trial.insert(job(1, id)) && trial.remove(job(0, 2 * id + 1)));
        }
    });
    // A copy of the rows takes about 2 MB.
    assert!(allocated.bytes_total < 30_000 * TRIALS as u64, "{allocated:?}");
}
