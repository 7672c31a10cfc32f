//! The thread that asks for the answers. It reads those of the head, and meanwhile searches too.

use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::board::{Batch, Board, Limits, Shared};
use super::pace::{SLICE, eager_steps};
use super::station::{End, Slice, Station, Task};
use super::workers::{self, Searching};
use crate::budget::Budget;
use crate::error::Error;
use crate::machine::branch::divided::{Advance, Divided, Failure, SharedQuery, Unpacker};
use crate::machine::branch::thread::{InPlace, Progress};
use crate::machine::query::Query;

/// The reader waits no longer than this for the head, since it must watch the clock and the flag.
const PATIENCE: Duration = Duration::from_millis(2);

/// Before the search has proved long, only each so-manyth answer counts as a tick. Time between them is not the search's.
const ANSWERS_PER_TICK: u32 = 64;

pub(crate) struct Reader {
    query: Rc<Query>,
    phase: Phase,
}

enum Phase {
    /// With the number of its stretches so far. It is `None` only while it becomes the other.
    Alone(Option<InPlace>, u32),
    Divided(Arc<Shared>, Box<Team>),
}

struct Team {
    station: Station,
    /// A slice of the head, whose answers are given as they are found.
    leading: Option<Slice>,
    /// What is left of a batch.
    unpacker: Unpacker,
    failure: Option<Failure>,
    last_wake: Instant,
}

/// While this lives, the workers know that an answer is wanted.
struct Asking<'a>(&'a AtomicBool);

impl Reader {
    pub(crate) fn new(place: InPlace, query: Rc<Query>, budget: &Budget) -> Self {
        budget.slice.begin(SLICE, None, usize::MAX);
        Self { query, phase: Phase::Alone(Some(place), 0) }
    }

    #[inline]
    pub(crate) fn advance(&mut self, budget: &Rc<Budget>) -> Result<Progress, Error> {
        if let Phase::Alone(place, stretches) = &mut self.phase {
            *stretches = stretches.wrapping_add(1);
            let is_long = budget.slice.is_over() || stretches.is_multiple_of(ANSWERS_PER_TICK) && budget.ends_slice();
            if let Some(team) =
                (is_long || eager_steps().is_some()).then(|| Team::new(place, &self.query, budget)).flatten()
            {
                self.phase = Phase::Divided(team.station.shared.clone(), team);
            }
        }
        match &mut self.phase {
            Phase::Alone(place, _) => place.as_mut().map_or(Ok(Progress::Exhausted), |place| place.advance(budget)),
            Phase::Divided(shared, team) => team.advance(shared),
        }
    }
}

impl Team {
    /// Takes the search over, unless that must stay on this thread.
    #[cold]
    fn new(place: &mut Option<InPlace>, query: &Rc<Query>, budget: &Rc<Budget>) -> Option<Box<Self>> {
        budget.slice.forget();
        let sendable = SharedQuery::of(query).filter(|_| !budget.is_nested())?;
        let threads = Some(rayon_core::current_num_threads()).filter(|&count| count > 1 || eager_steps().is_some())?;
        let (is_asking, is_over) = Default::default();
        let (reader, board) = (std::thread::current().id(), Mutex::new(Board::new(Limits::of(budget), threads)));
        let shared = Shared { query: sendable, reader, threads, is_asking, is_over, progress: Condvar::new(), board };
        let tasks = vec![Task::whole(Divided::new(place.take()?))];
        Some(Box::new(Self {
            station: Station::new(Arc::new(shared), query.clone(), budget.clone(), tasks),
            leading: None,
            failure: None,
            unpacker: Unpacker::new(query, budget),
            last_wake: Instant::now(),
        }))
    }

    fn advance(&mut self, shared: &Shared) -> Result<Progress, Error> {
        if let Some(answer) = self.unpacker.next() {
            return answer.map(Progress::Answer);
        }
        if let Some(failure) = self.failure.take() {
            return Err(failure.raise());
        }
        let (_asking, searching) = (Asking::begin(&shared.is_asking), Searching::begin());
        if self.leading.is_some() { self.lead() } else { self.find_work(&searching) }
    }

    fn lead(&mut self) -> Result<Progress, Error> {
        let (Some(slice), budget) = (&mut self.leading, &self.station.budget) else { return Ok(Progress::Searching) };
        let (progress, end) = match slice.task.search.advance(budget, slice.steps)? {
            Advance::Into(part) => (Progress::Searching, End::Into(part)),
            Advance::Within(Progress::Exhausted) => (Progress::Searching, End::Exhausted),
            Advance::Within(progress) if budget.ends_slice() => (progress, End::Paused),
            Advance::Within(progress) => return Ok(progress),
        };
        if let Some(slice) = self.leading.take() {
            self.station.end_slice(slice, end, Batch::default());
        }
        Ok(progress)
    }

    /// Takes answers from the board, or else works, or else waits.
    fn find_work(&mut self, searching: &Searching) -> Result<Progress, Error> {
        let (shared, budget) = (self.station.shared.clone(), self.station.budget.clone());
        budget.check_time().map_err(|error| error.at(shared.query.site()))?;
        let mut board = shared.board();
        (board.limits, board.lead, board.crew.is_reader_idle) = (Limits::of(&budget), 0, false);
        let batch = board.take_batch();
        self.station.settle(&mut board);
        // Threads that run at once can each keep within what was left.
        if batch.is_none() && board.steps > board.limits.steps {
            return Err(budget.out_of_steps().at(shared.query.site()));
        }
        workers::invite(&shared, &mut board);
        if board.allows_work_ahead() {
            self.wake_workers(&board);
        }
        if let Some(Batch { answers, failure }) = batch {
            budget.unwanted.set(budget.unwanted.get() - answers.count);
            self.unpacker.load(answers);
            self.failure = failure;
            return Ok(Progress::Searching);
        }
        let Some(head) = board.head() else { return Ok(Progress::Exhausted) };
        let (parts, _needless) = (board.horizon(), self.station.take_needless_tasks(&board));
        let job = self.station.pick(&mut board, parts, true);
        if job.as_ref().is_none_or(|job| job.part() != head) {
            self.wake_workers(&board);
        }
        match job {
            Some(job) => {
                drop(board);
                let is_head = job.part() == head;
                let slice = self.station.begin_slice(job, is_head);
                if is_head { self.leading = Some(slice) } else { self.station.work_ahead(slice) }
            }
            None => wait(&shared, board, searching),
        }
        Ok(Progress::Searching)
    }

    fn wake_workers(&mut self, board: &Board) {
        if board.crew.held_up > 0 && self.last_wake.elapsed() >= SLICE {
            self.last_wake = Instant::now();
            workers::wake_all();
        }
    }
}

/// This thread may be one of the pool's, and hold the head of another search whose reader holds this one's.
fn wait(shared: &Shared, mut board: MutexGuard<'_, Board>, searching: &Searching) {
    board.crew.is_reader_idle = true;
    drop(shared.progress.wait_timeout(board, PATIENCE));
    if !searching.is_nested() {
        workers::serve_once();
    }
}

impl Drop for Team {
    /// No Rust block of the search runs after this.
    fn drop(&mut self) {
        let shared = &self.station.shared;
        shared.is_over.store(true, Ordering::Relaxed);
        let board = shared.progress.wait_while(shared.board(), |board| board.crew.in_slices > 0);
        let mut board = board.unwrap_or_else(PoisonError::into_inner);
        board.drop_parts_from(0);
        if board.crew.stations > 0 {
            workers::wake_all();
        }
    }
}

impl<'a> Asking<'a> {
    fn begin(flag: &'a AtomicBool) -> Self {
        flag.store(true, Ordering::Relaxed);
        Self(flag)
    }
}

impl Drop for Asking<'_> {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Relaxed);
    }
}
