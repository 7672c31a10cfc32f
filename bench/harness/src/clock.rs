//! The CPU time of this thread, in seconds. Under a CPU limit, the process clock moves only in ticks.

fn now() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is valid for writing.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    assert_eq!(status, 0, "the thread has no CPU clock");
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// The result of `work`, and the time that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = now();
    (work(), now() - start)
}

/// The mean time of a call, over batches that double until they fill a fifth of a second.
pub fn per_call<E>(mut call: impl FnMut() -> Result<(), E>) -> Result<f64, E> {
    let (start, mut calls) = (now(), 0u64);
    while now() - start < 0.2 {
        (0..=calls).try_for_each(|_| call())?;
        calls = 2 * calls + 1;
    }
    Ok((now() - start) / calls as f64)
}
