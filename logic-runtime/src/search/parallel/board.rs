//! What the threads of one search share.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::ThreadId;
use std::time::Instant;

use super::pace::{Pace, SLICE};
use crate::budget::Budget;
use crate::machine::branch::divided::{Failure, Gift, Packed, Parcel, Part, SharedQuery};

/// With more parts than this, nothing is divided.
const MAX_PARTS: usize = 1024;
/// A part is worked on only while the answers that wait in it and before it take less than this for each thread.
const WINDOW: usize = 1 << 20;
/// With more than so many windows of answers waiting in all, only the head is worked on.
const MAX_WINDOWS: usize = 32;
/// How many slices the other threads go on for while no answer is being asked for.
const MAX_LEAD: u32 = 64;

pub(super) struct Shared {
    pub(super) query: SharedQuery,
    pub(super) reader: ThreadId,
    /// The reader's is one of them.
    pub(super) threads: usize,
    pub(super) is_asking: AtomicBool,
    pub(super) is_over: Arc<AtomicBool>,
    /// Told of the end of each slice.
    pub(super) progress: Condvar,
    pub(super) board: Mutex<Board>,
}

pub(super) struct Board {
    /// Those whose answers have not all been read.
    parts: VecDeque<Entry>,
    last_part: Part,
    pub(super) pace: Pace,
    pub(super) limits: Limits,
    /// Over all threads.
    pub(super) steps: u64,
    pub(super) held: usize,
    /// The bytes of the answers and parcels that are here.
    waiting: usize,
    parcels: usize,
    window: usize,
    pub(super) lead: u32,
    pub(super) crew: Crew,
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) steps: u64,
    pub(super) memory: usize,
    pub(super) only_counts: bool,
}

/// Counts of the threads other than the reader's.
#[derive(Default)]
pub(super) struct Crew {
    /// They have been asked to come, and have not yet.
    pub(super) invited: usize,
    pub(super) stations: usize,
    /// They found something to do when they last looked.
    pub(super) busy: usize,
    pub(super) in_slices: usize,
    /// They have a task that they may not go on with for now.
    pub(super) held_up: usize,
    pub(super) is_reader_idle: bool,
}

struct Entry {
    part: Part,
    /// Until a thread takes it.
    parcel: Option<Parcel>,
    made: Instant,
    batches: VecDeque<Batch>,
    /// The bytes of the answers in those.
    waiting: usize,
    is_complete: bool,
}

/// What one slice found.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) answers: Packed,
    pub(super) failure: Option<Failure>,
}

impl Shared {
    pub(super) fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn is_over(&self) -> bool {
        self.is_over.load(Ordering::Relaxed)
    }
}

impl Limits {
    pub(super) fn of(budget: &Budget) -> Self {
        Self { steps: budget.max_steps.get(), memory: budget.max_memory.get(), only_counts: budget.only_counts.get() }
    }

    /// With more held than this, no work is done ahead.
    pub(super) fn room_ahead(self) -> usize {
        self.memory / 4
    }
}

impl Entry {
    fn new(part: Part, parcel: Option<Parcel>) -> Self {
        Self { part, parcel, made: Instant::now(), batches: VecDeque::new(), waiting: 0, is_complete: false }
    }
}

impl Board {
    /// The whole search is part 0.
    pub(super) fn new(limits: Limits, threads: usize) -> Self {
        let (last_part, steps, held, waiting, parcels, lead, crew) = Default::default();
        let parts = VecDeque::from([Entry::new(last_part, None)]);
        Self {
            parts,
            last_part,
            pace: Pace::new(),
            limits,
            steps,
            held,
            waiting,
            parcels,
            window: threads * WINDOW,
            lead,
            crew,
        }
    }

    pub(super) fn head(&self) -> Option<Part> {
        self.parts.front().map(|entry| entry.part)
    }

    /// `None` for a part that comes after a failure, and so is not needed.
    pub(super) fn place(&self, part: Part) -> Option<usize> {
        self.parts.iter().position(|entry| entry.part == part)
    }

    /// Whether an idle thread would have taken the head by now.
    pub(super) fn is_head_overdue(&self) -> bool {
        self.pace.is_eager() || self.parts.front().is_some_and(|head| head.made.elapsed() > 8 * SLICE)
    }

    pub(super) fn bytes(&self) -> usize {
        self.held + self.waiting + self.parcels
    }

    /// Work that is done ahead may never be needed, so it must leave the head a good share of each limit.
    pub(super) fn allows_work_ahead(&self) -> bool {
        self.steps <= self.limits.steps / 2
            && self.bytes() <= self.limits.room_ahead()
            && self.waiting <= MAX_WINDOWS * self.window
    }

    /// How many of the first parts may be worked on. It includes the head, unless that has answers waiting.
    ///
    /// Where answers are dense, distant parts soon fill the window. The threads then turn to nearer and smaller ones.
    pub(super) fn horizon(&self) -> usize {
        if !self.allows_work_ahead() {
            return usize::from(self.parts.front().is_some_and(|head| head.batches.is_empty()));
        }
        let mut waiting = 0;
        let is_near = |entry: &&Entry| {
            waiting += entry.waiting;
            waiting <= self.window
        };
        self.parts.iter().take_while(is_near).count()
    }

    pub(super) fn is_far_ahead(&self) -> bool {
        self.lead > MAX_LEAD
    }

    /// The parcels that could be begun now.
    pub(super) fn unstarted(&self) -> usize {
        self.parts.iter().take(self.horizon()).filter(|entry| entry.parcel.is_some()).count()
    }

    pub(super) fn has_room_for_parts(&self) -> bool {
        self.parts.len() < MAX_PARTS
    }

    pub(super) fn new_part(&mut self) -> Part {
        self.last_part += 1;
        self.last_part
    }

    /// Takes the first parcel, if it is among the first `count` parts.
    pub(super) fn take_parcel(&mut self, count: usize) -> Option<(Part, Parcel)> {
        let (part, parcel) = self.parts.iter_mut().take(count).find_map(|it| Some((it.part, it.parcel.take()?)))?;
        self.parcels -= parcel.bytes();
        Some((part, parcel))
    }

    /// Takes a gift from the task that is running the part `giver`.
    pub(super) fn add_gift(&mut self, giver: Part, gift: Gift, sequel: Part) {
        let Some(at) = self.place(gift.within.unwrap_or(giver)) else { return };
        if gift.has_sequel {
            self.parts.insert(at + 1, Entry::new(sequel, None));
        }
        let part = self.new_part();
        self.parcels += gift.parcel.bytes();
        self.parts.insert(at + 1, Entry::new(part, Some(gift.parcel)));
    }

    pub(super) fn add_batch(&mut self, part: Part, batch: Batch) {
        let Some(at) = self.place(part) else { return };
        if batch.failure.is_some() {
            self.drop_parts_from(at + 1);
        }
        if batch.failure.is_some() || !batch.answers.is_empty() {
            self.waiting += batch.answers.bytes();
            self.parts[at].waiting += batch.answers.bytes();
            self.parts[at].batches.push_back(batch);
        }
    }

    /// Complete parts that are neighbours become one, so there are few.
    pub(super) fn complete(&mut self, part: Part) {
        let Some(at) = self.place(part) else { return };
        self.parts[at].is_complete = true;
        for second in [at + 1, at].into_iter().filter(|&second| second > 0) {
            let is_complete = |at| self.parts.get(at).is_some_and(|entry: &Entry| entry.is_complete);
            if let Some(mut later) =
                (is_complete(second - 1) && is_complete(second)).then(|| self.parts.remove(second)).flatten()
            {
                self.parts[second - 1].waiting += later.waiting;
                self.parts[second - 1].batches.append(&mut later.batches);
            }
        }
    }

    /// The next answers in order, if they have been found. Without any, the head is not complete.
    pub(super) fn take_batch(&mut self) -> Option<Batch> {
        while self.parts.front().is_some_and(|head| head.is_complete && head.batches.is_empty()) {
            self.parts.pop_front();
        }
        let head = self.parts.front_mut()?;
        let batch = head.batches.pop_front()?;
        head.waiting -= batch.answers.bytes();
        self.waiting -= batch.answers.bytes();
        Some(batch)
    }

    pub(super) fn drop_parts_from(&mut self, start: usize) {
        for entry in self.parts.drain(start..) {
            self.parcels -= entry.parcel.as_ref().map_or(0, Parcel::bytes);
            self.waiting -= entry.waiting;
        }
    }
}
