//! `timeout` and `cancel_on` reach into everything that can run long.
//!
//! Each search here would never end, so a test only has to end to pass.

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::time::Duration;

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::programs::{doubled, endless, forever, naturals};
use crate::under;

#[track_caller]
fn is_stopped<S: Search, T: 'static>(search: impl Fn() -> Answers<S, T>) {
    let mut timed = search().timeout(Duration::from_millis(10));
    let error = timed.next().expect("an error").map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout, "{error}");
    assert!(error.to_string().contains("`timeout`"), "{error}");
    assert!(timed.next().is_none());

    let flag = Arc::new(AtomicBool::new(false));
    let setter = flag.clone();
    let canceller = std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(10));
        setter.store(true, Ordering::Relaxed);
    });
    let error = search().cancel_on(flag).first().map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled, "{error}");
    canceller.join().unwrap();
}

#[test]
fn endless_searches() {
    fn test<S: Search>() {
        fn spin<S: Search>() -> Answers<S, ()> {
            Answers::unit(()).bind(|()| spin())
        }
        is_stopped::<S, _>(|| query!(|| forever()));
        is_stopped::<S, _>(|| query!(|| not forever()));
        is_stopped::<S, _>(|| query!(|| naturals(_)));
        is_stopped::<S, _>(|| query!(|x| x == endless()));
        is_stopped::<S, _>(|| query!(|| _x in { std::iter::repeat(1) }, _x < 0));
        is_stopped::<S, _>(|| query!(|| _x within 0..{ 1i64 << 50 }, _y within 0..{ 1 << 50 }, _x < _y, _y < _x));
        is_stopped::<S, _>(|| choose(0u64..).bind(|_| guard(false)));
        is_stopped::<S, _>(|| query!(|| forever()).distinct().bind(Answers::unit));
        is_stopped::<S, _>(|| Answers::wrap(spin));
    }
    under!(test: DepthFirst Diagonal BreadthFirst IterativeDeepening Interleaved MiniKanren CheapestFirst Parallel);
    is_stopped::<crate::provided::Provided, _>(|| query!(|| forever()));
}

/// A value whose comparison sets the flag, and counts how often it is made.
#[derive(Clone, Default)]
struct Tripwire(Arc<(Arc<AtomicBool>, AtomicUsize)>);

impl PartialEq for Tripwire {
    fn eq(&self, _: &Self) -> bool {
        self.0.0.store(true, Ordering::Relaxed);
        self.0.1.fetch_add(1, Ordering::Relaxed);
        true
    }
}

impl Eq for Tripwire {}

impl Hash for Tripwire {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[test]
fn one_huge_operation() {
    const LENGTH: usize = 200_000;
    fn stops_half_way<S: Search>(search: impl FnOnce(&[Opaque<Tripwire>], &[Opaque<Tripwire>]) -> Answers<S, ()>) {
        let wire = Tripwire::default();
        let search = search(&vec![Opaque::new(wire.clone()); LENGTH], &vec![Opaque::new(wire.clone()); LENGTH]);
        assert_eq!(search.cancel_on(wire.0.0.clone()).holds().unwrap_err().kind(), ErrorKind::Cancelled);
        assert!((1..LENGTH / 2).contains(&wire.0.1.load(Ordering::Relaxed)));
    }
    fn test<S: Search>() {
        stops_half_way::<S>(|list, twin| query!(|| list == twin));
        stops_half_way::<S>(|list, twin| query!(|| list != twin));
        is_stopped::<S, _>(|| query!(|t: Term| doubled(60, 'x, t)));
        is_stopped::<S, _>(|| query!(|| _ == [_t for doubled(60, 'x, _t)]));
    }
    under!(test);
}

#[test]
fn the_error_names_what_was_running() {
    fn test<S: Search>() {
        let flag = Arc::new(AtomicBool::new(false));
        let setter = flag.clone();
        let search: Answers<S, _> = query!(|| { !setter.swap(true, Ordering::Relaxed) }, forever());
        let error = search.cancel_on(flag).holds().unwrap_err();
        assert!(error.to_string().contains("tests/limits/time.rs:"), "{error}");
    }
    under!(test);
}

#[test]
fn a_trace_stops_at_its_next_event() {
    fn test<S: Search>() {
        let flag = Arc::new(AtomicBool::new(false));
        let setter = flag.clone();
        let search: Answers<S, _> = query!(|| forever());
        let traced = search.cancel_on(flag).trace(move |_| assert!(!setter.swap(true, Ordering::Relaxed)));
        assert_eq!(traced.holds().unwrap_err().kind(), ErrorKind::Cancelled);
    }
    under!(test);
}

static TURNS: AtomicU64 = AtomicU64::new(0);

logic! {
    rel turn_for_ever();
    turn_for_ever() :- { TURNS.fetch_add(1, Ordering::Relaxed) < u64::MAX }, turn_for_ever();
}

#[test]
fn a_branch_that_has_forked_does_not_run_far_ahead_of_its_sibling() {
    assert_eq!(query!(|| turn_for_ever() | true).bfs().holds(), Ok(true));
    assert_eq!(query!(|| turn_for_ever() | true).fair().holds(), Ok(true));
    assert!(TURNS.load(Ordering::Relaxed) <= 2 * 1024);
}
