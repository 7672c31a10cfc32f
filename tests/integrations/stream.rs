//! The feature `stream`.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use futures_core::Stream;
use logic_runtime::prelude::*;
use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren, Parallel,
};
use logic_runtime::{ErrorKind, Spawned, spawn};

macro_rules! under_every_strategy {
    ($test:ident) => {
        $test::<DepthFirst>();
        $test::<Diagonal>();
        $test::<BreadthFirst>();
        $test::<IterativeDeepening>();
        $test::<Interleaved>();
        $test::<MiniKanren>();
        $test::<CheapestFirst>();
        $test::<Parallel>();
    };
}

#[test]
fn it_gives_the_answers_of_the_query_and_then_its_error() {
    fn test<S: Search>() {
        let build = || -> Answers<S, i64> { query!(|n| _k in -200..=0, n == 1000 / _k) };
        let mut spawned = spawn(build);
        let found: Vec<_> = spawned.by_ref().collect();
        assert_eq!(found, build().collect::<Vec<_>>());
        assert_eq!(found[found.len() - 1].as_ref().unwrap_err().kind(), ErrorKind::Arithmetic);
        assert!(spawned.next().is_none());
    }
    under_every_strategy!(test);
}

/// Counts the candidates that a search has tried, and tells when the search is dropped.
struct Probe {
    tried: Arc<AtomicUsize>,
    started: mpsc::Sender<()>,
}

impl Probe {
    fn note(&self) -> bool {
        self.tried.fetch_add(1, Ordering::SeqCst) > 0 || self.started.send(()).is_ok()
    }
}

const CANDIDATES: usize = 50_000_000;

/// Reads `answers` and drops the stream. Returns how many candidates were tried in all.
fn tried_before_it_stops<S: Search>(answers: usize, has_answers: bool) -> usize {
    let (tried, (started, events)) = (Arc::new(AtomicUsize::new(0)), mpsc::channel());
    let (probe, count) = (Probe { tried: tried.clone(), started }, CANDIDATES);
    let spawned = spawn(move || -> Answers<S, usize> {
        let search: Answers<S, _> = query!(|n| n in 0..count, { probe.note() && has_answers });
        search.cancel_on(Arc::default())
    });
    events.recv().unwrap();
    assert_eq!(spawned.take(answers).count(), answers);
    assert!(events.recv().is_err());
    tried.load(Ordering::SeqCst)
}

#[test]
fn it_works_a_bounded_way_ahead_and_stops_when_it_is_dropped() {
    fn test<S: Search>() {
        assert!(tried_before_it_stops::<S>(0, false) < CANDIDATES);
    }
    under_every_strategy!(test);
    assert!((100..=132).contains(&tried_before_it_stops::<DepthFirst>(100, true)));
}

#[test]
fn the_users_own_flag_still_cancels() {
    let flag = Arc::new(AtomicBool::new(true));
    let mut spawned = spawn(move || query!(|n: u64| n in 0..).dfs().cancel_on(flag));
    assert_eq!(spawned.next().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_panic_reaches_the_reader_after_the_answers_before_it() {
    let mut spawned = spawn(|| query!(|n: u8| n in 1..=3, { n < 3 || panic!("at three") }).dfs());
    assert_eq!(spawned.by_ref().take(2).collect::<Result<Vec<_>, _>>(), Ok(vec![1, 2]));
    let panic = catch_unwind(AssertUnwindSafe(|| spawned.next())).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"at three"));
    assert!(spawned.next().is_none());
}

#[tokio::test]
async fn it_is_a_stream_that_wakes_its_task() {
    let mut spawned: Spawned<u64> = spawn(|| query!(|n| n in 1..=10_000).dfs());
    let mut sum = 0;
    while let Some(n) = poll_fn(|context| Pin::new(&mut spawned).poll_next(context)).await {
        sum += n.unwrap();
    }
    assert_eq!(sum, 50_005_000);
}
