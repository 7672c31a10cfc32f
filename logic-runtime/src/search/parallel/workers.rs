//! The threads of rayon's pool, as they work for searches.
//!
//! A worker that may not go on returns to the pool, which it must not block. Its tasks can hold Rust iterators, so
//! they stay with the thread, and a broadcast brings it back to them.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::board::{Board, Shared};
use super::station::Station;
use crate::budget::Budget;

thread_local! {
    static WORKERS: RefCell<Vec<Worker>> = const { RefCell::new(Vec::new()) };
    static IS_SEARCHING: Cell<bool> = const { Cell::new(false) };
}

/// While this lives, the thread takes on no other work. A Rust block that uses rayon could else be buried under it.
pub(super) struct Searching(bool);

impl Searching {
    #[inline]
    pub(super) fn begin() -> Self {
        Self(IS_SEARCHING.replace(true))
    }

    pub(super) fn is_nested(&self) -> bool {
        self.0
    }
}

impl Drop for Searching {
    #[inline]
    fn drop(&mut self) {
        IS_SEARCHING.set(self.0);
    }
}

/// One thread's work for one search. The board counts it by its two flags.
struct Worker {
    station: Station,
    is_busy: bool,
    is_held_up: bool,
}

/// Asks for a thread for each parcel that one could begin now.
pub(super) fn invite(shared: &Arc<Shared>, board: &mut Board) {
    let room = (shared.threads - 1).saturating_sub(board.crew.busy);
    let wanted = if board.allows_work_ahead() && !board.is_far_ahead() { board.unstarted().min(room) } else { 0 };
    while board.crew.invited < wanted {
        board.crew.invited += 1;
        let shared = Arc::downgrade(shared);
        rayon_core::spawn(move || shared.upgrade().into_iter().for_each(accept));
    }
}

/// Makes each thread look at its tasks again, and drop those of searches that are over.
pub(super) fn wake_all() {
    rayon_core::spawn_broadcast(|_| serve());
}

fn accept(shared: Arc<Shared>) {
    shared.board().crew.invited -= 1;
    if IS_SEARCHING.get() || std::thread::current().id() == shared.reader {
        return;
    }
    WORKERS.with_borrow_mut(|workers| {
        if !workers.iter().any(|worker| Arc::ptr_eq(&worker.station.shared, &shared)) {
            workers.push(Worker::new(shared));
        }
    });
    serve();
}

fn serve() {
    let searching = Searching::begin();
    while !searching.is_nested() && serve_once() {}
}

/// Runs a slice for each search that has work for this thread. False if none has.
pub(super) fn serve_once() -> bool {
    let (mut workers, mut has_worked) = (WORKERS.take(), false);
    workers.iter_mut().for_each(|worker| has_worked |= worker.work());
    workers.retain(|worker| !worker.station.shared.is_over());
    WORKERS.set(workers);
    has_worked
}

impl Worker {
    fn new(shared: Arc<Shared>) -> Self {
        let (query, budget) = (shared.query.for_this_thread(), Budget::new());
        budget.abandoned.get_or_init(|| shared.is_over.clone());
        shared.board().crew.stations += 1;
        Self { station: Station::new(shared, query, budget, Vec::new()), is_busy: false, is_held_up: false }
    }

    /// Runs one slice. False if it may not, or has nothing to run.
    fn work(&mut self) -> bool {
        let (shared, budget) = (self.station.shared.clone(), self.station.budget.clone());
        let mut board = shared.board();
        budget.max_steps.set(board.limits.steps);
        budget.max_memory.set(board.limits.memory);
        budget.only_counts.set(board.limits.only_counts);
        self.station.settle(&mut board);
        board.lead += u32::from(!shared.is_asking.load(Ordering::Relaxed) && !board.is_far_ahead());
        let parts = if shared.is_over() || board.is_far_ahead() { 0 } else { board.horizon() };
        let needless = self.station.take_needless_tasks(&board);
        let has_seat = self.is_busy || board.crew.busy + 1 < shared.threads;
        let job = self.station.pick(&mut board, parts, has_seat);
        self.report(&mut board, job.is_some());
        let is_head = job.as_ref().is_some_and(|job| Some(job.part()) == board.head());
        drop((board, needless));

        let Some(job) = job else { return false };
        let slice = self.station.begin_slice(job, is_head);
        self.station.work_ahead(slice);
        shared.board().crew.in_slices -= 1;
        shared.progress.notify_one();
        true
    }

    fn report(&mut self, board: &mut Board, is_busy: bool) {
        let (crew, is_held_up) = (&mut board.crew, !is_busy && self.station.has_tasks());
        crew.busy = crew.busy + usize::from(is_busy) - usize::from(self.is_busy);
        crew.held_up = crew.held_up + usize::from(is_held_up) - usize::from(self.is_held_up);
        crew.in_slices += usize::from(is_busy);
        (self.is_busy, self.is_held_up) = (is_busy, is_held_up);
    }
}
