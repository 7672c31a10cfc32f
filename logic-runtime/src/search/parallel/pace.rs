//! When to give work away, and how much. Pieces should be long beside the cost of moving them.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::machine::branch::divided::Share;
use crate::machine::branch::thread::STRETCH;

/// How long a thread works before it looks up. The first slice of a search is also what proves it long.
pub(super) const SLICE: Duration = Duration::from_micros(500);
/// A task that has just been given may be most of the search, so it looks up sooner.
pub(super) const FIRST_SLICE: Duration = Duration::from_micros(50);

/// A piece is small if it takes less than this, or than so many divisions.
const SMALL: Duration = Duration::from_millis(2);
const DIVISIONS_PER_PIECE: u32 = 8;
/// An alternative that takes less than this is quicker to try than to queue.
const TINY: Duration = Duration::from_nanos(500);
/// About how fast a heap is collected, packed and unpacked.
const BYTES_PER_NANOSECOND: u64 = 2;

thread_local! {
    static EAGER: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Makes the parallel searches that begin in `work` divide after every so many steps. It needs debug assertions.
pub fn with_eager_division<T>(steps: u64, work: impl FnOnce() -> T) -> T {
    let before = EAGER.replace(Some(steps));
    let result = work();
    EAGER.set(before);
    result
}

#[inline]
pub(super) fn eager_steps() -> Option<u64> {
    if cfg!(debug_assertions) { EAGER.get() } else { None }
}

pub(super) struct Pace {
    eager_steps: Option<u64>,
    handful: usize,
    kept: usize,
    /// About the time that the last division took, and how many there have been.
    cost: Duration,
    divisions: usize,
    /// After pieces that were small and could be no larger, nothing is divided for a while.
    rest: Duration,
    rests_until: Instant,
}

impl Pace {
    pub(super) fn new() -> Self {
        let (cost, rest, rests_until) = (Duration::ZERO, Duration::ZERO, Instant::now());
        Self { eager_steps: eager_steps(), handful: 1, kept: 0, cost, divisions: 0, rest, rests_until }
    }

    pub(super) fn is_eager(&self) -> bool {
        self.eager_steps.is_some()
    }

    /// The length of a slice, and the most steps of one run in it.
    pub(super) fn slice(&self, is_first: bool) -> (Duration, u64) {
        let usual = (if is_first { FIRST_SLICE } else { SLICE }, STRETCH);
        self.eager_steps.map_or(usual, |steps| (Duration::ZERO, steps))
    }

    /// `None` if it is too soon for a task that has worked so long since it was last divided.
    pub(super) fn share(&self, worked: Duration, is_urgent: bool, room: usize) -> Option<Share> {
        if self.is_eager() {
            return Some(Share { handful: 1 + self.divisions % 3, kept: self.divisions % 4, is_urgent: true, room });
        }
        let is_due = worked >= 2 * self.cost && Instant::now() >= self.rests_until;
        is_due.then_some(Share { handful: self.handful, kept: self.kept, is_urgent, room })
    }

    pub(super) fn note_division(&mut self, copied_bytes: usize) {
        let cost = Duration::from_nanos(copied_bytes as u64 / BYTES_PER_NANOSECOND);
        (self.cost, self.divisions) = (cost, self.divisions + 1);
    }

    fn small(&self) -> Duration {
        SMALL.max(DIVISIONS_PER_PIECE * self.cost)
    }

    fn most(&self) -> usize {
        (self.small().as_nanos() / TINY.as_nanos()) as usize
    }

    /// Notes how long a task took to finish after it gave its oldest choice away.
    pub(super) fn note_remainder(&mut self, time: Duration) {
        if time < self.small() && self.kept >= self.most() {
            self.take_a_rest();
        } else if time < self.small() {
            self.kept = self.most().min(4 * self.kept + 3);
        } else if time > 4 * self.small() {
            (self.kept, self.rest) = (self.kept / 2, Duration::ZERO);
        }
    }

    /// Notes how long a gift of so many branches took, with no choice of its own given away.
    pub(super) fn note_gift(&mut self, branches: usize, time: Duration) {
        if time < self.small() && (branches < self.handful || self.handful >= self.most()) {
            self.take_a_rest();
        } else if time < self.small() {
            self.handful = self.most().min(4 * self.handful);
        } else if time > 4 * self.small() {
            self.note_rich_gift();
            self.rest = Duration::ZERO;
        }
    }

    /// Notes a gift that had enough to give in turn.
    pub(super) fn note_rich_gift(&mut self) {
        self.handful = self.handful.div_ceil(2);
    }

    fn take_a_rest(&mut self) {
        self.rest = (2 * self.rest).clamp(FIRST_SLICE, 8 * self.small());
        self.rests_until = Instant::now() + self.rest;
    }
}
