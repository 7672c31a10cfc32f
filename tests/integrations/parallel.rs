//! The feature `parallel`. The behavioural tests and `properties/drivers` check its answers.

use std::cell::Cell;
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

use logic_runtime::ErrorKind;
use logic_runtime::lists::{length, member};
use logic_runtime::prelude::*;

use crate::common::with_eager_division;

logic! {
    rel spin(n: i64);
    spin(0);
    spin(n) :- n > 0, spin(n - 1);

    #[allow(left_recursion)]
    rel forever();
    forever() :- forever();

    facts job(number: i64);

    rel churn(n: i64, garbage: Vec<i64>);
    churn(0, _);
    churn(n, _) :- n > 0, churn(n - 1, [n, n]);

    rel hoard(list: Vec<i64>);
    hoard(list) :- list != [], hoard([1, ..list]), list != [0];
}

const PAUSE: Duration = Duration::from_millis(1);

fn on_threads<T: Send>(count: usize, test: impl FnOnce() -> T + Send) -> T {
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(count).stack_size(256 << 10).build().expect("a pool");
    pool.install(test)
}

/// The threads that have run a Rust block. It is not `Debug`.
#[derive(Default)]
struct Visitors(Mutex<HashSet<ThreadId>>);

impl Visitors {
    /// How many there have been, with this one.
    fn sign(&self) -> usize {
        let mut threads = self.0.lock().expect("no panic");
        threads.insert(thread::current().id());
        threads.len()
    }
}

fn is_elsewhere(home: ThreadId) -> bool {
    thread::current().id() != home
}

#[test]
fn a_long_search_spreads_whatever_its_choices_are() {
    // Each would go on for ever on one thread.
    on_threads(3, || {
        let meets = |search: Par<()>| search.max_steps(500_000_000).holds();
        let seen = Visitors::default();
        assert_eq!(meets(query!(|| _n in 0i64.., spin(300), { seen.sign() > 1 })), Ok(true));
        let seen = Visitors::default();
        assert_eq!(meets(query!(|| _n in { 0i64.. }, spin(300), { seen.sign() > 1 })), Ok(true));
        let seen = Visitors::default();
        assert_eq!(meets(query!(|| _n in 0i64.., { seen.sign() > 1 } | { seen.sign() > 0 }, forever())), Ok(true));

        // In these the only steps are elements, or there are none.
        let seen = Visitors::default();
        assert_eq!(meets(query!(|| _n in 0i64.., { seen.sign() > 1 })), Ok(true));
        let seen = Visitors::default();
        assert_eq!(meets(query!(|| _n in { 0i64.. }, { seen.sign() > 1 })), Ok(true));
        let (seen, facts) = (Visitors::default(), Facts::from_iter((0..30_000).map(job)));
        assert_eq!(
            meets(query!(&facts, || job(_), {
                thread::sleep(PAUSE);
                seen.sign() > 1
            })),
            Ok(true)
        );
    });
}

#[test]
fn a_short_search_stays_on_its_thread() {
    let home = thread::current().id();
    assert_eq!(query!(|n| member(n, [1, 2]), { !is_elsewhere(home) }).par().to_vec(), Ok(vec![1, 2]));
}

#[test]
fn what_cannot_be_sent_stays_on_its_thread() {
    on_threads(4, || {
        with_eager_division(2, || {
            let (home, all) = (thread::current().id(), Ok(Vec::from_iter(0..200)));
            let calls = Rc::new(Cell::new(0));
            let counter = calls.clone();
            assert_eq!(
                query!(|n| n in 0..200, spin(5), { counter.set(counter.get() + 1); !is_elsewhere(home) })
                    .par()
                    .to_vec(),
                all
            );
            let is_counted = move |n: &i32| *n < calls.get();
            let tests = [is_counted.clone()];
            assert_eq!(query!(|n| n in 0..200, { is_counted(&n) }).par().to_vec(), all);
            assert_eq!(query!(|n| n in 0..200, { tests.iter().all(|test| test(&n)) }).par().to_vec(), all);

            let at_home = move || query!(|n| n in 0..200, spin(5), { !is_elsewhere(home) }).par();
            assert_eq!(at_home().trace(|_| {}).to_vec(), all);
            assert_eq!(at_home().bind(Answers::unit).to_vec(), all);
            assert_eq!(at_home().max_steps(1 << 20).bind(Answers::unit).to_vec(), all);
            assert_eq!(explain!(|n| n in 0..200, { !is_elsewhere(home) }).par().try_count(), Ok(200));
        });
    });
}

#[test]
fn answers_need_not_be_send() {
    #[derive(Logic, Debug, PartialEq)]
    struct Shared(Rc<String>);
    on_threads(3, || {
        let search = || -> Dfs<_> {
            query!(|n, name: Shared, open: Open<i64>| n in 0..300, spin(20), name == Shared({ format!("number {n}") }), open != n)
        };
        let divided: Par<_> = logic_runtime::__private::with_strategy(search());
        assert_eq!(with_eager_division(9, || divided.to_vec()), search().to_vec());
    });
}

#[test]
fn counting_and_skipping_see_every_answer() {
    on_threads(3, || {
        with_eager_division(5, || {
            let search = || query!(|a, b| a in 0..40, b in 0..40, spin(3)).par();
            assert_eq!(search().try_count(), Ok(1600));
            assert_eq!(search().nth(1234), Some(Ok((30, 34))));
        });
    });
}

#[test]
fn a_panic_reaches_the_reader_in_its_turn() {
    for steps in [1, 7, 50] {
        on_threads(4, || {
            with_eager_division(steps, || {
                let mut search = query!(|n| n in 0..100, spin(30), { assert!(n != 60, "sixty"); true }).par();
                assert_eq!(search.by_ref().take(60).collect::<Result<Vec<_>, _>>(), Ok(Vec::from_iter(0..60)));
                let panic = catch_unwind(AssertUnwindSafe(|| search.next())).expect_err("the block panics");
                assert_eq!((panic.downcast_ref::<&str>(), search.next()), (Some(&"sixty"), None));

                let items = query!(|n| n in { (0..100).inspect(|&n| assert!(n != 60)) }, spin(30)).par();
                assert_eq!(items.first_n(60), Ok(Vec::from_iter(0..60)));
            });
        });
    }
}

#[test]
fn work_that_is_never_needed_changes_nothing() {
    on_threads(4, || {
        let first = |search: Par<i64>| search.max_memory(8 << 20).max_steps(10_000_000).first();
        assert_eq!(first(query!(|n| spin(2_000_000), n == 1 | forever())), Ok(Some(1)));
        assert_eq!(first(query!(|n| spin(2_000_000), n == 1 | hoard([1]))), Ok(Some(1)));
        assert_eq!(first(query!(|n| spin(2_000_000), n == 1 | n in 2..)), Ok(Some(1)));
        assert_eq!(first(query!(|n| spin(2_000_000), n == 1 | _z == 0, n == 1 / _z)), Ok(Some(1)));
    });
}

#[test]
fn limits_count_all_threads_together() {
    on_threads(4, || {
        with_eager_division(40, || {
            let search = || query!(|| _ in 0..100, spin(99), false).par();
            assert_eq!(search().max_steps(10_100).holds(), Ok(false));
            assert_eq!(search().max_steps(10_099).holds().unwrap_err().kind(), ErrorKind::StepLimit);
        });
    });
}

#[test]
fn answers_that_wait_are_bounded() {
    on_threads(3, || {
        let found = Arc::new(AtomicU64::new(0));
        let counter = found.clone();
        let search =
            query!(|n| spin(5_000_000), n == 0 | n in 1i64.., { counter.fetch_add(1, Ordering::Relaxed); true });
        let mut search = search.par().max_memory(1 << 20);
        assert_eq!(search.next(), Some(Ok(0)));
        assert!(found.load(Ordering::Relaxed) < (1 << 20) / 32);
        // The threads that were held up go on.
        assert_eq!(search.take(50_000).zip(1..).find(|(found, n)| *found != Ok(*n)), None);
    });
}

#[test]
fn division_and_garbage_do_not_use_up_a_small_limit() {
    on_threads(6, || {
        let search = query!(|| _n in 0..40_000, length(_list, 20), member(_n, _list), _n < 0).par();
        assert_eq!(search.max_memory(1 << 20).holds(), Ok(false));
        let search = query!(|| _ in 0..24, churn(50_000, [])).par();
        assert_eq!(search.max_memory(1 << 20).try_count(), Ok(24));
    });
}

#[test]
fn dropping_the_search_stops_the_workers_and_frees_what_they_hold() {
    on_threads(4, || {
        let calls = Arc::new(AtomicU64::new(0));
        let (counter, home) = (calls.clone(), thread::current().id());
        let mut search =
            query!(|| _ in 0i64.., spin(200), { counter.fetch_add(1, Ordering::Relaxed); is_elsewhere(home) })
                .par()
                .max_steps(500_000_000);
        assert_eq!(search.next(), Some(Ok(())));
        drop(search);
        let stopped_at = calls.load(Ordering::Relaxed);
        while Arc::strong_count(&calls) > 1 {
            thread::yield_now();
        }
        assert_eq!(calls.load(Ordering::Relaxed), stopped_at);
    });
}

#[test]
fn searches_can_nest_and_run_side_by_side() {
    fn total(last: i64) -> i64 {
        with_eager_division(11, || query!(|n| n in { 1..=last }, spin(10)).par().map(|n| n.expect("no error")).sum())
    }
    on_threads(2, || {
        let nested = || with_eager_division(3, || query!(|sum| _n in 1..=30, sum == { total(_n) }).par().to_vec());
        let expected = Ok(Vec::from_iter((1..=30).map(|n| n * (n + 1) / 2)));
        assert_eq!(rayon_core::join(nested, nested), (expected.clone(), expected));
    });
}
