//! One thread's share of a search: its tasks, and a budget that follows those of the other threads.

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::board::{Batch, Board, Shared};
use super::workers;
use crate::budget::{Budget, Lease};
use crate::machine::branch::divided::{Advance, Divided, Failure, Origin, Parcel, Part, SpareTables};
use crate::machine::branch::thread::Progress;
use crate::machine::query::Query;

pub(super) struct Station {
    pub(super) shared: Arc<Shared>,
    pub(super) budget: Rc<Budget>,
    query: Rc<Query>,
    /// Those that it has begun. They cannot leave the thread.
    tasks: Vec<Task>,
    tables: SpareTables,
    /// What the budget had when the board was last told: its steps, and the bytes that are this thread's.
    steps: u64,
    own_bytes: usize,
    others: (Lease, usize),
}

pub(super) struct Task {
    pub(super) search: Divided,
    part: Part,
    /// The time that it has worked since it began or last gave a choice away, and since it last gave anything.
    worked: Duration,
    undivided: Duration,
    history: History,
}

/// What the time of a task will say of the pace.
#[derive(Clone, Copy)]
enum History {
    /// It is a gift of so many branches.
    Given(usize),
    /// It is what was left after one.
    Kept,
    Unknown,
}

/// What a station is to do next.
pub(super) enum Job {
    Resume(Task),
    Begin(Part, Box<Parcel>),
}

/// A stretch of work on a task.
pub(super) struct Slice {
    pub(super) task: Task,
    /// The most steps of one run.
    pub(super) steps: u64,
    began: Instant,
}

/// How a slice ended.
pub(super) enum End {
    Paused,
    Into(Part),
    Exhausted,
    Failed,
}

impl Job {
    pub(super) fn part(&self) -> Part {
        let (Self::Resume(Task { part, .. }) | Self::Begin(part, _)) = self;
        *part
    }
}

impl Task {
    fn new(search: Divided, part: Part, history: History) -> Self {
        Self { search, part, worked: Duration::ZERO, undivided: Duration::ZERO, history }
    }

    pub(super) fn whole(search: Divided) -> Self {
        Self::new(search, 0, History::Unknown)
    }
}

impl Station {
    pub(super) fn new(shared: Arc<Shared>, query: Rc<Query>, budget: Rc<Budget>, tasks: Vec<Task>) -> Self {
        let others = (Lease::new(&budget), 0);
        Self { shared, budget, query, tasks, tables: SpareTables::default(), steps: 0, own_bytes: 0, others }
    }

    pub(super) fn has_tasks(&self) -> bool {
        !self.tasks.is_empty()
    }

    /// Tells the board what this thread has used, and the budget what the others have.
    pub(super) fn settle(&mut self, board: &mut Board) {
        board.steps += self.budget.steps() - self.steps;
        self.steps = board.steps.min(board.limits.steps);
        self.budget.set_steps(self.steps);
        let own_bytes = self.budget.held() - self.others.1;
        board.held = board.held + own_bytes - std::mem::replace(&mut self.own_bytes, own_bytes);
        self.others.1 = board.bytes() - own_bytes;
        self.others.0.set(self.others.1);
    }

    /// The earliest job among the first `count` parts. It takes a parcel only if it `may_begin` one.
    pub(super) fn pick(&mut self, board: &mut Board, count: usize, may_begin: bool) -> Option<Job> {
        let place = |task: &Task| board.place(task.part).filter(|&place| place < count);
        let own = self.tasks.iter().enumerate().filter_map(|(at, task)| Some((place(task)?, at))).min();
        // The head is worth a second task, or it might wait for work that is never needed.
        let among = if own.is_some() { usize::from(board.is_head_overdue()) } else { count };
        let parcel = may_begin.then(|| board.take_parcel(among)).flatten();
        let begin = parcel.map(|(part, parcel)| Job::Begin(part, Box::new(parcel)));
        begin.or_else(|| own.map(|(_, at)| Job::Resume(self.tasks.swap_remove(at))))
    }

    /// Takes out the tasks that come after a failure. They hold users' values, so they are dropped outside the lock.
    pub(super) fn take_needless_tasks(&mut self, board: &Board) -> Vec<Task> {
        self.tasks.extract_if(.., |task| board.place(task.part).is_none()).collect()
    }

    pub(super) fn begin_slice(&mut self, job: Job, is_head: bool) -> Slice {
        let (length, steps, room) = {
            let board = self.shared.board();
            let (length, steps) = board.pace.slice(matches!(job, Job::Begin(..)));
            (length, steps, if is_head { usize::MAX } else { board.limits.room_ahead() })
        };
        let task = match job {
            Job::Resume(task) => task,
            Job::Begin(part, parcel) => {
                let history = History::Given(parcel.branch_count());
                Task::new(parcel.unpack(&self.query, &self.budget, std::mem::take(&mut self.tables)), part, history)
            }
        };
        let began = Instant::now();
        self.budget.slice.begin(length, Some(began), room);
        Slice { task, steps, began }
    }

    /// Runs a slice whose answers are to wait on the board.
    pub(super) fn work_ahead(&mut self, mut slice: Slice) {
        let (budget, mut batch, mut lease) = (&self.budget, Batch::default(), Lease::new(&self.budget));
        let offered = if budget.only_counts.get() { usize::MAX } else { 0 };
        let unwanted = budget.unwanted.replace(offered);
        let end = Failure::catch(|| {
            loop {
                match slice.task.search.advance_ahead(budget, slice.steps, &mut batch.answers)? {
                    Advance::Into(part) => return Ok(End::Into(part)),
                    Advance::Within(Progress::Exhausted) => return Ok(End::Exhausted),
                    Advance::Within(Progress::Answer(())) => lease.set(batch.answers.bytes()),
                    Advance::Within(Progress::Searching) => {}
                }
                if budget.ends_slice() {
                    return Ok(End::Paused);
                }
            }
        });
        batch.answers.count += offered - budget.unwanted.replace(unwanted);
        let end = end.unwrap_or_else(|failure| {
            batch.failure = Some(failure);
            End::Failed
        });
        drop(lease);
        self.end_slice(slice, end, batch);
    }

    pub(super) fn end_slice(&mut self, Slice { mut task, began, .. }: Slice, end: End, batch: Batch) {
        self.budget.slice.forget();
        let (shared, part, time) = (self.shared.clone(), task.part, began.elapsed());
        (task.worked, task.undivided) = (task.worked + time, task.undivided + time);
        let (history, worked) = (task.history, task.worked);
        // A task that waits cannot collect when another thread needs its room.
        if matches!(end, End::Paused | End::Into(_)) && self.budget.held() > shared.board().limits.room_ahead() {
            task.search.drop_garbage();
        }
        match end {
            End::Paused => {
                self.give_if_wanted(&mut task);
                self.tasks.push(task);
            }
            End::Into(part) => self.tasks.push(Task { part, ..task }),
            End::Exhausted => self.tables = task.search.into_tables().unwrap_or_default(),
            End::Failed => drop(task),
        }
        let mut board = shared.board();
        board.add_batch(part, batch);
        match (&end, history) {
            (End::Exhausted, History::Given(branches)) => board.pace.note_gift(branches, worked),
            (End::Exhausted, History::Kept) => board.pace.note_remainder(worked),
            _ => {}
        }
        if !matches!(end, End::Paused) {
            board.complete(part);
        }
        self.settle(&mut board);
        workers::invite(&shared, &mut board);
    }

    /// One parcel is kept ready besides those for idle threads, so that a thread which finishes need not wait.
    fn give_if_wanted(&mut self, task: &mut Task) {
        let mut board = self.shared.board();
        let idle = (self.shared.threads - 1).saturating_sub(board.crew.busy) + usize::from(board.crew.is_reader_idle);
        let has_room = board.allows_work_ahead() && board.has_room_for_parts();
        // The heap is copied, with all that is queued in it.
        let room = board.limits.room_ahead().saturating_sub(self.budget.held() + self.own_bytes) / 2;
        let is_wanted = board.unstarted() <= idle && has_room && room > 0 && !self.shared.is_over();
        let Some(share) = board.pace.share(task.undivided, board.unstarted() < idle, room).filter(|_| is_wanted) else {
            return;
        };
        let sequel = board.new_part();
        drop(board);
        let Some(gift) = task.search.divide(share, sequel) else { return };
        let mut board = self.shared.board();
        board.pace.note_division(gift.parcel.bytes());
        task.undivided = Duration::ZERO;
        if gift.origin == Origin::Choices {
            if let History::Given(_) = task.history {
                board.pace.note_rich_gift();
            }
            (task.worked, task.history) = (Duration::ZERO, History::Kept);
        }
        board.add_gift(task.part, gift, sequel);
    }
}
