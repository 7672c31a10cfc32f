//! Tables that stay with a store. Whether a query filled one shows in its steps.

use logic_runtime::prelude::*;
use logic_runtime::search::{BreadthFirst, CheapestFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren};
use logic_runtime::{Error, ErrorKind};

use crate::case;

logic! {
    facts inherits(role: u32, parent: u32);
    facts member(user: u32, role: u32);
    facts retired(role: u32);

    #[table(shared)]
    rel includes(role: u32, other: u32);
    includes(role, parent) :- inherits(role, parent);
    includes(role, parent) :- includes(role, other), inherits(other, parent);

    /// Joins cannot fill this one.
    #[table(shared)]
    rel active(role: u32, other: u32);
    active(role, other) :- includes(role, other), not retired(other), { other < 1000 || panic!("too far") };

    #[table(min(depth), shared)]
    rel distance(role: u32, other: u32, depth: u32);
    distance(role, role, 0);
    distance(role, parent, depth + 1) :- distance(role, other, depth), inherits(other, parent);

    #[table]
    rel has(user: u32, role: u32);
    has(user, other) :- member(user, role), includes(role, other);
}

const LENGTH: u32 = 200;
/// More than a query takes that only looks up, and fewer than any fill.
const WARM: u64 = 10;

fn chain() -> Facts {
    (0..LENGTH).map(|role| inherits(role, role + 1)).chain([member(7, 0)]).collect()
}

/// How many answers there are, and whether a table was filled for them.
fn ask<S: Search, T: 'static>(mut search: Answers<S, T>) -> (usize, bool) {
    let count = search.by_ref().map(|answer| answer.map(drop).expect("no error")).count();
    (count, search.steps() > WARM)
}

fn actives(facts: &Facts) -> (usize, bool) {
    ask(query!(facts, |other| active(0, other)).dfs())
}

#[test]
fn a_table_serves_later_queries_snapshots_threads_and_strategies() {
    let facts = chain();
    assert_eq!(actives(&facts), (200, true));
    let snapshot = facts.clone();
    assert_eq!(std::thread::spawn(move || actives(&snapshot)).join().ok(), Some((200, false)));
    assert_eq!(ask(query!(&facts, |other| includes(0, other)).bfs()), (200, false));
    assert_eq!(ask(query!(&facts, || active(0, 150), has(7, 150)).fair()), (1, false));
    assert_eq!(
        [(); 2].map(|()| ask(query!(&facts, |to, depth| distance(0, to, depth)).iddfs())),
        [(201, true), (201, false)]
    );
}

#[test]
fn only_a_change_to_what_it_read_ends_it() {
    let mut facts = chain();
    assert_eq!(actives(&facts), (200, true));
    assert!(facts.insert(member(8, 0)) && !facts.insert(inherits(0, 1)) && !facts.remove(retired(3)));
    assert_eq!(actives(&facts), (200, false));

    let before = facts.clone();
    facts.insert(retired(3));
    assert_eq!(ask(query!(&facts, |other| includes(0, other)).dfs()), (200, false));
    assert_eq!([actives(&facts), actives(&before)], [(199, true), (200, false)]);
    // This was read only by a table that came from the store.
    facts.remove(inherits(100, 101));
    assert_eq!([actives(&facts), actives(&facts), actives(&before)], [(99, true), (99, false), (200, false)]);
}

#[test]
fn assumptions_neither_use_it_nor_spoil_it() {
    case!(let f = chain(); &f, || active(198, 200), assume retired(200) { not active(198, 200) }).holds();
    let facts = chain();
    assert_eq!(ask(query!(&facts, |other| assume retired(5) { active(0, other) }).dfs()), (199, true));
    assert_eq!(actives(&facts), (200, true));
}

#[test]
fn the_least_recently_used_go_first() {
    let facts = chain();
    let is_cold = |role: u32| ask(query!(&facts, |other| includes(role, other)).dfs()).1;
    facts.set_table_memory(7_500);
    assert_eq!([0, 1, 0, 2, 0, 2, 1].map(is_cold), [true, true, false, true, false, false, true]);
    facts.set_table_memory(0);
    assert_eq!([1, 1].map(is_cold), [true, true]);
}

#[test]
fn an_error_or_a_panic_leaves_no_partial_table() {
    let mut facts = chain();
    for steps in (0..400).step_by(13) {
        let stopped = query!(&facts, |other| active(0, other)).dfs().max_steps(steps).to_vec();
        assert!(stopped.map_or_else(|error| error.kind() == ErrorKind::StepLimit, |all| all.len() == 200));
    }
    assert_eq!(actives(&facts).0, 200);
    facts.insert(inherits(LENGTH, 1000));
    for _ in 0..2 {
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| actives(&facts))).is_err());
    }
}

#[test]
fn a_warm_table_changes_no_order() {
    fn order<S: Search>(facts: &Facts) -> Vec<u32> {
        let search: Answers<S, u32> = query!(facts, |n| active(0, 200), n == 1000 | n in 0..8 | distance(0, 9, n));
        search.to_vec().expect("no error")
    }
    for order in [
        order::<BreadthFirst>,
        order::<Diagonal>,
        order::<Interleaved>,
        order::<MiniKanren>,
        order::<CheapestFirst>,
        order::<IterativeDeepening>,
    ] {
        let facts = chain();
        let cold = order(&facts);
        assert_eq!((cold.len(), order(&facts)), (10, cold));
    }
}

#[test]
fn a_proof_is_made_afresh() -> Result<(), Error> {
    let facts = chain();
    assert!(query!(&facts, || active(197, 199)).dfs().holds()?);
    let ((), proof) = explain!(&facts, || active(197, 199)).bfs().first()?.expect("an answer");
    assert!(proof.to_string().contains("inherits(198, 199)"), "{proof}");
    Ok(())
}

#[test]
fn skipping_answers_gives_those_that_reading_them_all_does() {
    fn check<S: Search, T: PartialEq + std::fmt::Debug + 'static>(ask: impl Fn() -> Answers<S, T>) {
        let all: Vec<Result<T, Error>> = ask().collect();
        for (skipped, stride) in [(0, 1), (1, 2), (2, 150), (199, 1), (200, 7), (201, 1), (10_000, 1)] {
            let page: Vec<Result<T, Error>> = ask().skip(skipped).step_by(stride).collect();
            assert!(page.iter().eq(all.iter().skip(skipped).step_by(stride)), "{skipped}, {stride}: {page:?}");
        }
        let is_whole = all.iter().all(Result::is_ok);
        assert!(!is_whole || ask().try_count() == Ok(all.len()));
    }
    let facts = chain();
    check(|| query!(&facts, |role, other| role in 0..3, includes(role, other)).dfs());
    check(|| query!(&facts, |role, other| role in 0..3, includes(role, other)).bfs());
    check(|| query!(&facts, |other| other != 3, includes(0, other)).dfs());
    check(|| query!(&facts, |other| includes(0, other), other > 3).dfs());
    check(|| query!(&facts, |other| _role in 0..3, includes(_role, other)).dfs().distinct());
    check(|| query!(&facts, |other| distance(0, other, other) | distance(1, other, 4)).dfs());
    check(|| query!(&facts, |other, unbound: u32| includes(0, other), unbound == unbound).dfs());
    check(|| query!(&facts, |other, unbound: u32| unbound == unbound, includes(0, other)).dfs());
}
