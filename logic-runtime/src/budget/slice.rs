//! A short stretch of a run, after which its machine pauses. `Par` shares work out between them.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// The clock is read at each so-manyth tick, and more often at first, when the ticks may be slow Rust blocks.
const TICKS_PER_READING: u32 = 16;

#[derive(Default)]
pub(crate) struct Slice {
    /// `None` for a run that is not sliced.
    length: Cell<Option<Duration>>,
    /// The time counts from the first tick, so a small query never reads the clock.
    began: Cell<Option<Instant>>,
    /// It also ends when the run holds more than so many bytes.
    room: Cell<usize>,
    ticks: Cell<u32>,
    is_over: Cell<bool>,
}

#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
impl Slice {
    pub(crate) fn begin(&self, length: Duration, began: Option<Instant>, room: usize) {
        self.length.set(Some(length));
        self.began.set(began);
        self.room.set(room);
        self.ticks.set(0);
        self.is_over.set(false);
    }

    pub(crate) fn forget(&self) {
        self.length.set(None);
    }

    #[inline]
    pub(super) fn has_begun(&self) -> bool {
        self.length.get().is_some()
    }

    #[inline]
    pub(crate) fn is_over(&self) -> bool {
        self.is_over.get()
    }

    pub(super) fn tick(&self, held: usize) {
        let ticks = self.ticks.get().wrapping_add(1);
        self.ticks.set(ticks);
        if ticks.is_power_of_two() || ticks.is_multiple_of(TICKS_PER_READING) {
            let now = Instant::now();
            let began = self.began.get().unwrap_or(now);
            self.began.set(Some(began));
            self.is_over.set(self.is_over() || Some(now - began) >= self.length.get());
        }
        self.is_over.set(self.is_over() || held > self.room.get());
    }
}
