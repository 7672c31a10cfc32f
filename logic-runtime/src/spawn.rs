//! A query on a thread of its own, read as an iterator or as a stream.

use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

use futures_core::Stream;

use crate::answers::Answers;
use crate::error::Error;
use crate::search::Search;

/// How many answers may be ready and unread. The worker then rests until half are taken.
const AHEAD: usize = 32;

/// Runs a query on a new thread. Needs the feature `stream`.
///
/// `build` runs on that thread, since [`Answers`] cannot leave the one that made it. Set any limits there.
///
/// ```
/// use logic_runtime::prelude::*;
///
/// let squares = logic_runtime::spawn(|| query!(|n: u64| _k in 1.., n == _k * _k).dfs());
/// let mut sum = 0;
/// for square in squares {
///     sum += square?;
///     if sum > 100 {
///         break; // which stops the search
///     }
/// }
/// assert_eq!(sum, 140);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
pub fn spawn<S, T>(build: impl FnOnce() -> Answers<S, T> + Send + 'static) -> Spawned<T>
where
    S: Search,
    T: Send + 'static,
{
    let state = State { answers: VecDeque::new(), end: None, reader: None };
    let channel =
        Arc::new(Channel { state: Mutex::new(state), has_room: Condvar::new(), is_abandoned: Arc::default() });
    let shared = channel.clone();
    let work = move || shared.close(catch_unwind(AssertUnwindSafe(|| shared.fill(build()))));
    if let Err(cause) = thread::Builder::new().name("logic query".to_owned()).spawn(work) {
        channel.send(Err(Error::caused_by(cause.into(), "no thread could be started for the query")));
        channel.close(Ok(()));
    }
    Spawned { channel }
}

/// The answers of a query that runs on another thread, from [`spawn`].
///
/// It is an `Iterator`, which blocks, and a `Stream`, which needs no particular executor. An error is
/// its last item. The search runs at most 32 answers ahead, and stops when this is dropped. A panic in
/// a Rust block is raised in the reader, after the answers that came before it.
///
/// With a `StreamExt` in scope, `next` is ambiguous. [`recv`](Self::recv) is the same, and needs no trait.
#[must_use = "dropping it stops the query"]
pub struct Spawned<T> {
    channel: Arc<Channel<T>>,
}

struct Channel<T> {
    state: Mutex<State<T>>,
    has_room: Condvar,
    /// Changed only under the lock, so that a worker about to rest cannot miss it.
    is_abandoned: Arc<AtomicBool>,
}

struct State<T> {
    answers: VecDeque<Result<T, Error>>,
    /// How the worker ended, once it has.
    end: Option<thread::Result<()>>,
    reader: Option<Waker>,
}

impl<T> Channel<T> {
    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Ordering::Relaxed)
    }

    fn fill<S: Search>(&self, answers: Answers<S, T>)
    where
        T: 'static,
    {
        let mut answers = answers.abandon_on(self.is_abandoned.clone());
        while !self.is_abandoned()
            && let Some(answer) = answers.next()
        {
            if self.send(answer) == AHEAD {
                let is_busy = |state: &mut State<T>| state.answers.len() > AHEAD / 2 && !self.is_abandoned();
                drop(self.has_room.wait_while(self.lock(), is_busy));
            }
        }
    }

    /// Returns how many answers are unread.
    fn send(&self, answer: Result<T, Error>) -> usize {
        self.tell_reader(|state| {
            state.answers.push_back(answer);
            state.answers.len()
        })
    }

    fn close(&self, end: thread::Result<()>) {
        self.tell_reader(|state| state.end = Some(end));
    }

    fn tell_reader<R>(&self, change: impl FnOnce(&mut State<T>) -> R) -> R {
        let mut state = self.lock();
        let (result, reader) = (change(&mut state), state.reader.take());
        // A waker may poll at once.
        drop(state);
        reader.into_iter().for_each(Waker::wake);
        result
    }

    /// `reader` is asked for a waker only if nothing is ready.
    fn poll(&self, reader: impl FnOnce() -> Waker) -> Poll<Option<Result<T, Error>>> {
        let mut state = self.lock();
        if let Some(answer) = state.answers.pop_front() {
            if state.answers.len() == AHEAD / 2 {
                self.has_room.notify_one();
            }
            return Poll::Ready(Some(answer));
        }
        let Some(end) = state.end.as_mut().map(|end| std::mem::replace(end, Ok(()))) else {
            state.reader = Some(reader());
            return Poll::Pending;
        };
        drop(state);
        end.map_or_else(|panic| resume_unwind(panic), |()| Poll::Ready(None))
    }
}

impl<T> Spawned<T> {
    /// The next answer, or `None` after the last. No answer is lost if the future is dropped.
    pub async fn recv(&mut self) -> Option<Result<T, Error>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }
}

impl<T> Stream for Spawned<T> {
    type Item = Result<T, Error>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.channel.poll(|| context.waker().clone())
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

impl<T> Iterator for Spawned<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.channel.poll(|| Arc::new(Unpark(thread::current())).into()) {
                Poll::Ready(answer) => return answer,
                Poll::Pending => thread::park(),
            }
        }
    }
}

impl<T> std::iter::FusedIterator for Spawned<T> {}

// It does not wait for the worker, which would block an executor.
impl<T> Drop for Spawned<T> {
    fn drop(&mut self) {
        let _state = self.channel.lock();
        self.channel.is_abandoned.store(true, Ordering::Relaxed);
        self.channel.has_room.notify_one();
    }
}

impl<T> fmt::Debug for Spawned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spawned").field("ready", &self.channel.lock().answers.len()).finish_non_exhaustive()
    }
}
