//! Garbage is collected, and what is live stays within `max_memory`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use logic_runtime::lists::{length, member};
use logic_runtime::prelude::*;
use logic_runtime::{Error, ErrorKind};

use crate::common::scaled;
use crate::programs::{churn, climb, deeper, doubled, element, forever, from, litter, naturals, stutter, wider};
use crate::{peak, under};

const MIB: usize = 1 << 20;

#[test]
fn a_long_loop_makes_only_garbage() {
    let n = scaled(20_000_000);
    let bytes = peak(|| assert_eq!(query!(|| churn(n, [0])).dfs().holds(), Ok(true)));
    assert!(bytes < 32 * MIB, "{bytes}");
}

#[test]
fn a_lazy_stream_is_walked_in_little_memory() {
    let n = scaled(4_000_000);
    let bytes = peak(|| assert_eq!(query!(|x| element(n, from(0), x)).dfs().first(), Ok(Some(n))));
    assert!(bytes < 32 * MIB, "{bytes}");
}

#[test]
fn an_aggregate_keeps_one_value() {
    fn test<S: Search>() {
        let n = scaled(200_000);
        let search: Answers<S, _> = query!(|count, sum, greatest|
            count == [[_n] for _n in 0..n].count(),
            sum == [_n for _n in 0..n].sum(),
            greatest == [(_n, [_n]) for _n in 0..n].max());
        assert_eq!(search.max_memory(MIB / 2).to_vec(), Ok(vec![(n, n * (n - 1) / 2, Some((n - 1, vec![n - 1])))]));
    }
    under!(test: DepthFirst BreadthFirst Diagonal);
}

#[test]
fn a_failure_keeps_nothing_of_the_alternatives() {
    let n = scaled(200_000);
    let search = why_not!(|| _n in 0..n, churn(1, [_n]), _n >= n).max_memory(MIB / 2);
    let bytes = peak(|| assert_eq!(search.first().unwrap().unwrap().repeats(), n as u64 - 1));
    assert!(bytes < 4 * MIB, "{bytes}");
}

#[test]
fn the_calls_under_way_in_why_not_are_counted() {
    let search = why_not!(|| wider([_])).max_memory(8 * MIB);
    let bytes = peak(|| assert_eq!(search.first().unwrap_err().kind(), ErrorKind::MemoryLimit));
    assert!(bytes < 16 * MIB, "{bytes}");
}

#[test]
fn values_that_label_has_tried_leave_nothing() {
    let n = scaled(200_000);
    let search = query!(|x| x within 0..=n, logic_runtime::fd::maximize(x, || logic_runtime::fd::label([x])));
    assert_eq!(search.dfs().max_memory(MIB / 2).to_vec(), Ok(vec![n]));
}

#[test]
fn every_kind_of_garbage_is_collected() {
    fn test<S: Search>() {
        let n = scaled(50_000);
        let search: Answers<S, _> = query!(|x| litter(n), churn(10 * n, [0]), once litter(n), element(n, from(0), x));
        assert_eq!(search.max_memory(MIB / 2).to_vec(), Ok(vec![n]));
    }
    under!(test: DepthFirst BreadthFirst Interleaved Diagonal MiniKanren CheapestFirst Parallel);
}

#[test]
fn dead_alternatives_are_collected_between_two_live_branches() {
    fn test<S: Search>() {
        let n = scaled(100_000);
        let search: Answers<S, _> = query!(|x| (x == 1 | x == 2), stutter(n));
        assert_eq!(search.max_memory(MIB / 2).to_vec(), Ok(vec![1, 2]));
    }
    under!(test: BreadthFirst Interleaved MiniKanren CheapestFirst);
}

#[test]
fn forks_share_their_data() {
    fn test<S: Search>() {
        let (n, list): (usize, Vec<usize>) = (scaled(100_000), (0..scaled(100_000)).collect());
        let search: Answers<S, _> = query!(|x| member(x, list), x + 1 == n);
        assert_eq!(search.max_memory(8 * MIB).to_vec(), Ok(vec![n - 1]));
    }
    under!(test: BreadthFirst Interleaved Diagonal);
}

/// `search` meets its limit while it runs something that the error names, and has then really
/// allocated between half and twice that.
#[track_caller]
fn runs_out<S: Search, T: 'static>(search: Answers<S, T>, naming: &str) {
    let error = meets_the_limit(|limit| search.max_memory(limit).to_vec().err());
    assert!(!naming.is_empty() && error.to_string().contains(naming), "{error}");
}

#[track_caller]
fn meets_the_limit(search: impl FnOnce(usize) -> Option<Error>) -> Error {
    let limit = if cfg!(feature = "collect-always") { MIB / 4 } else { 4 * MIB };
    let mut error: Option<Error> = None;
    let bytes = peak(|| error = search(limit));
    let error = error.expect("it ends with an error");
    assert_eq!(error.kind(), ErrorKind::MemoryLimit, "{error}");
    assert!(error.to_string().contains(&format!("{limit} bytes was reached; raise it with `max_memory`")), "{error}");
    assert!((limit / 2..=2 * limit).contains(&bytes), "the peak was {bytes} of {limit}");
    error
}

const HERE: &str = "the query at tests/limits/memory.rs:";

#[test]
fn runaways_meet_the_limit() {
    fn test<S: Search>() {
        runs_out::<S, _>(query!(|| deeper()), "`deeper`");
        runs_out::<S, _>(query!(|| not wider([])), "`wider`");
        runs_out::<S, _>(query!(|n| naturals(n)), "table of `naturals`");
        runs_out::<S, _>(query!(|| climb(0)), "table of `climb`");
        runs_out::<S, _>(query!(|xs| xs == from(0)), "at tests/limits/");
        runs_out::<S, _>(query!(|xs| xs == [_x for _x in { 0u64.. }]), HERE);
        runs_out::<S, _>(query!(|t| doubled(60, 'x, t)), HERE);
        runs_out::<S, _>(query!(|| _ == [_t for doubled(60, 'x, _t)]), HERE);
    }
    under!(test);
}

#[test]
fn every_form_is_counted_at_about_its_size() {
    #[derive(Logic)]
    enum Tree {
        Leaf,
        Fork(Box<Tree>, Box<Tree>),
    }
    logic! {
        rel forks(n: usize, tree: Tree);
        forks(0, Tree::Leaf);
        forks(n, Tree::Fork(tree, tree)) :- n > 0, forks(n - 1, tree);

        rel bounds(x: usize, n: usize);
        bounds(x, n) :- x > n, x != n, bounds(x, n + 1);

        #[assumable]
        rel seen(n: usize);
        rel visits(n: usize);
        visits(n) :- not seen(n), assume seen(n) { visits(n + 1) };

        rel rereads(text: String);
        rereads(text) :- _ in { text.chars() }, rereads(text);

        #[table]
        rel names(name: String);
        names({ format!("the name of {n}") }) :- (n: usize) in 0..;
    }
    fn test<S: Search>() {
        let text = "x".repeat(1000);
        runs_out::<S, _>(query!(|| _ == [(_x, "a text of some length", _) for _x in 0u64..]), HERE);
        runs_out::<S, _>(query!(|x: u64| refute x in 0..), HERE);
        runs_out::<S, _>(query!(|tree| forks(60, tree)), HERE);
        runs_out::<S, _>(query!(|| bounds(_, 0)), "`bounds`");
        runs_out::<S, _>(query!(|| visits(0)), "tests/limits/memory.rs:");
        runs_out::<S, _>(query!(|| once rereads(text)), "`rereads`");
        runs_out::<S, _>(query!(|name| names(name)), "table of `names`");
        runs_out::<S, _>(query!(|| _n in 1usize.., length({ vec![0_u8; _n << 12] }, 0)), ".rs:");
        runs_out::<S, _>(query!(|| length({ vec![(); 1 << 30] }, 0)), HERE);
        runs_out::<S, _>(explain!(|| forever()), "`forever`");
    }
    under!(test: DepthFirst BreadthFirst Diagonal);
}

#[test]
fn a_collection_can_use_most_of_the_limit() {
    let (limit, n) = (16 * MIB, scaled(500_000));
    let search = query!(|length_of_all| length([_i for _i in 0..n], length_of_all)).dfs();
    assert_eq!(search.max_memory(limit).to_vec(), Ok(vec![n]));
    // Its tokens fit, but its list does not.
    meets_the_limit(|limit| {
        let n = limit / 12;
        query!(|| _ == [_i for _i in 0..n]).dfs().max_memory(limit).holds().err()
    });
}

#[test]
fn runaway_breadth_and_runaway_answers() {
    fn test<S: Search>() {
        fn fan<S: Search>() -> Answers<S, ()> {
            Answers::wrap(|| fan().alt(fan()))
        }
        runs_out::<S, _>(query!(|| wider([])), "`wider`");
        meets_the_limit(|limit| fan::<S>().max_memory(limit).to_vec().err());
        let numbers = || -> Answers<S, u64> { query!(|x| x in 0u64..) };
        meets_the_limit(|limit| numbers().max_memory(limit).to_vec().err());
        meets_the_limit(|limit| numbers().max_memory(limit).distinct().find_map(Result::err));
        let constrained: Answers<S, Open<u64>> = query!(|x| _n in 0.., x != _n);
        meets_the_limit(|limit| constrained.max_memory(limit).to_vec().err());
    }
    under!(test: DepthFirst BreadthFirst Interleaved Diagonal MiniKanren CheapestFirst Provided);
}

#[test]
fn a_panic_unwinds_and_leaks_nothing() {
    logic! {
        facts holding(value: Opaque<Arc<u8>>);
    }
    fn test<S: Search>() {
        let value = Arc::new(1);
        let facts = Facts::from_iter([holding(Opaque::new(value.clone()))]);
        let mut search: Answers<S, _> =
            query!(&facts, || (holding(_x) | holding(_x)), not { **_x == 0 || panic!("on purpose") });
        assert!(catch_unwind(AssertUnwindSafe(|| search.next())).is_err());
        assert!(search.next().is_none());
        drop(search);
        let again: Answers<S, _> = query!(&facts, |x| holding(_x), x == { **_x });
        assert_eq!(again.to_vec(), Ok(vec![1]));
        drop(facts);
        assert_eq!(Arc::strong_count(&value), 1);
    }
    under!(test);
}

#[test]
fn a_small_query_allocates_little() {
    let ask = || assert_eq!(query!(|x| member(x, [1, 2]), x > 1).dfs().first(), Ok(Some(2)));
    ask();
    let counted = allocation_counter::measure(ask);
    assert!(counted.count_total <= 16 || cfg!(feature = "collect-always"), "{counted:?}");
    assert_eq!(counted.bytes_current, 0);
}

#[test]
fn facts_and_blocks_allocate_nothing_in_a_small_query() {
    logic! {
        facts owns(user: i64, document: i64);

        rel is_private(path: String);
        is_private(path) :- { path.starts_with("/private/") };
    }
    let facts: Facts = (0..100).map(|n| owns(n % 10, n)).collect();
    let ask = || {
        let asked = query!(&facts, || owns(7, _document), _document > 50, is_private("/private/notes.txt"));
        assert_eq!(asked.dfs().holds(), Ok(true));
    };
    ask();
    // The query, its node, the run and the budget.
    let counted = allocation_counter::measure(ask);
    assert!(counted.count_total <= 4 || cfg!(feature = "collect-always"), "{counted:?}");
}

#[test]
fn long_symbols_that_come_at_run_time_take_bounded_room() {
    let name = |n: usize| Term::symbol(&format!("a_name_from_outside_{n}"));
    let count = scaled(200_000);
    let bytes = peak(|| {
        let names: Dfs<()> = query!(|| _n in 0..count, _name == { name(_n) }, _name == 'a_name_from_outside_150);
        assert_eq!(names.to_vec(), Ok(vec![()]));
    });
    assert!(bytes < 4 << 20, "{bytes} bytes");
    // The table has no room for this one.
    let late = Term::symbol("a_name_that_is_first_seen_late");
    let same: Dfs<()> = query!(|| late == 'a_name_that_is_first_seen_late, late != 'a_name_that_is_first_seen_later);
    assert_eq!(same.holds(), Ok(true));
}
