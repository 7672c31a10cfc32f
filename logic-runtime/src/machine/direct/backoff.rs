//! Staying out of direct code that keeps handing over.
//!
//! The macro only predicts how a procedure is called. Where it is wrong, entering costs more than it saves.

use crate::machine::code::{Code, Next};

/// Procedures share these by address. Sharing one costs only time.
const SLOTS: usize = 64;
const MAX_MISSES: u8 = 15;

#[derive(Clone, Copy, Default)]
struct Record {
    /// How many calls are still to be left to the general code.
    pause: u16,
    /// In a row. Each doubles the pause.
    misses: u8,
}

pub(super) struct Backoff([Record; SLOTS]);

impl Default for Backoff {
    fn default() -> Self {
        Self([Record::default(); SLOTS])
    }
}

impl Backoff {
    #[inline(always)]
    fn record(&mut self, code: Next) -> &mut Record {
        &mut self.0[std::ptr::from_ref(code).addr() / size_of::<Code>() % SLOTS]
    }

    /// Counts a call. True if it is to be left to the general code.
    #[inline(always)]
    pub(super) fn skips(&mut self, code: Next) -> bool {
        let record = self.record(code);
        let skips = record.pause > 0;
        if skips {
            record.pause -= 1;
        }
        skips
    }

    #[inline(always)]
    pub(super) fn hit(&mut self, code: Next) {
        self.record(code).misses = 0;
    }

    pub(super) fn miss(&mut self, code: Next) {
        let record = self.record(code);
        *record = Record { pause: (1 << record.misses) - 1, misses: MAX_MISSES.min(record.misses + 1) };
    }
}
