//! `timeout` and `cancel_on` reach into everything that can run long.
//!
//! Each search here would never end, so a test only has to end to pass.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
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
        is_stopped::<S, _>(|| choose(0u64..).bind(|_| guard(false)));
        is_stopped::<S, _>(|| query!(|| forever()).distinct().bind(Answers::unit));
        is_stopped::<S, _>(|| Answers::wrap(spin));
    }
    under!(test: DepthFirst Diagonal BreadthFirst IterativeDeepening Interleaved);
    is_stopped::<crate::provided::Provided, _>(|| query!(|| forever()));
}

#[test]
fn one_huge_operation() {
    fn test<S: Search>() {
        is_stopped::<S, _>(|| query!(|| doubled(60, 'x, _a), doubled(60, 'x, _b), _a == _b));
        is_stopped::<S, _>(|| query!(|| doubled(60, 'x, _a), doubled(60, 'x, _b), not _a != _b));
        is_stopped::<S, _>(|| query!(|| doubled(60, 'x, _a), doubled(60, 'x, _b), _a <= _b));
        is_stopped::<S, _>(|| query!(|| doubled(60, _, _a), _b == 'g(_c), _c == _a));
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
