//! When to collect garbage, what the roots are, and keeping within `max_memory`.

use std::sync::atomic::Ordering;

use super::code::Next;
use super::control::HALT;
use super::{Branching, Machine};
use crate::budget::buffer;
use crate::heap::collect::{Marker, Tracer};
use crate::heap::flat::foreign::Foreign;

/// Growth that is always allowed between collections, as the budget counts bytes.
const MIN_GROWTH: usize = buffer(2 << 20);
/// How many opaque values Rust blocks can always make between collections. Each may hold a file.
const MIN_OPAQUE_VALUES: usize = 128;
/// One more is allowed for each so many live bytes, which keeps the cost of collecting constant for each.
const LIVE_BYTES_PER_OPAQUE_VALUE: usize = 1024;
/// Growth between reports to the budget.
const REPORT_INTERVAL: usize = 16 << 10;

pub(super) const COLLECT_ALWAYS: bool = cfg!(feature = "collect-always");

#[derive(Default)]
pub(super) struct Thresholds {
    /// The size last reported to the budget.
    reported: usize,
    /// The size just after the last collection.
    live: usize,
    /// The heap may grow by `live` times two to this: more after a collection that freed little.
    patience: u8,
    /// The opaque values that Rust blocks have made since then, and their weight.
    opaque_values: usize,
    opaque_bytes: usize,
    /// Something outside the heap calls for a collection at the next jump.
    is_urgent: bool,
}

impl Machine {
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let assumptions = self.session.assumptions.as_ref().map_or(0, |assumptions| assumptions.bytes());
        self.heap.bytes() + self.control.bytes() + self.branches.bytes() + assumptions
    }

    #[inline]
    pub(super) fn memory_is_due(&self) -> bool {
        self.bytes().abs_diff(self.session.memory.reported) > REPORT_INTERVAL || self.session.memory.is_urgent
    }

    /// Checks the limit after something outside the heap has grown. Garbage may be what is in the way.
    pub(super) fn check_memory(&mut self) {
        if self.budget().memory_left() == 0 {
            self.collect_soon();
        }
    }

    /// Checks the limit inside one step, where nothing can be collected. False after raising the error.
    pub(super) fn fits_as_it_is(&mut self) -> bool {
        self.report();
        self.budget().check(0).map_err(|error| self.raise(error)).is_ok()
    }

    fn collect_soon(&mut self) {
        self.session.memory.is_urgent = true;
        self.alert();
    }

    /// Counts the opaque values, sets and maps in `flat`. Only a collection drops them, and they own more than their cells.
    #[inline]
    pub(super) fn note_opaque_values(&mut self) {
        if self.flat.foreign.is_empty() {
            return;
        }
        for collection in self.flat.foreign.iter().filter_map(Foreign::as_collection) {
            collection.charge_to(self.session.collections.get_or_insert_default());
        }
        let (room, memory) = (self.budget().memory_left(), &mut self.session.memory);
        memory.opaque_values += self.flat.foreign.len();
        memory.opaque_bytes += self.flat.foreign.iter().map(Foreign::weight).sum::<usize>();
        if memory.opaque_values > MIN_OPAQUE_VALUES.max(memory.live / LIVE_BYTES_PER_OPAQUE_VALUE)
            || memory.opaque_bytes > memory.live.max(MIN_GROWTH).min(room / 2)
        {
            self.collect_soon();
        }
    }

    fn report(&mut self) -> usize {
        let bytes = self.bytes();
        self.session.memory.reported = bytes;
        if let Some(lease) = &mut self.session.lease {
            let collections = self.session.collections.as_ref().map_or(0, |meter| meter.load(Ordering::Relaxed));
            lease.set(bytes + collections);
        }
        bytes
    }

    /// Collects if it is time to. Only the registers that `code` reads are roots.
    #[inline]
    pub(super) fn manage_memory(&mut self, code: Next) {
        if self.needs_collection() {
            self.make_room(code);
        }
        // On a large heap the test mode backs off, or it would be quadratic.
        let live = self.session.memory.live;
        if COLLECT_ALWAYS && (live < 64 << 10 || self.bytes() > live + live / 8) {
            self.collect(code);
        }
    }

    #[inline]
    pub(super) fn needs_collection(&mut self) -> bool {
        self.memory_is_due() && self.review_memory()
    }

    /// Reports to the budget. True if it is time to collect, which then stays due.
    #[cold]
    fn review_memory(&mut self) -> bool {
        let live = self.session.memory.live;
        let growth = self.report().saturating_sub(live);
        // Near the limit, garbage may take three quarters of the room that the live data left.
        let allowance = (live << self.session.memory.patience).max(MIN_GROWTH);
        self.session.memory.is_urgent |= growth >= allowance || growth / 3 >= self.budget().memory_left();
        self.session.memory.is_urgent
    }

    #[cold]
    fn make_room(&mut self, code: Next) {
        let bytes = self.bytes();
        let growth = bytes.saturating_sub(self.session.memory.live);
        let was_live = self.session.memory.live;
        self.collect(code);
        let live = self.session.memory.live;
        // A frontier that grows would be marked again and again, and is slow to mark since it is scattered.
        let is_widening = self.branching != Branching::InPlace && live > was_live + was_live / 8;
        self.session.memory.patience = u8::from(is_widening || bytes.saturating_sub(live) < growth / 2) * 2;
        // With less room than this, the time would all go to collecting.
        if self.budget().memory_left() <= self.session.memory.live / 8 {
            let error = self.budget().out_of_memory();
            self.raise(error);
        }
    }

    pub(super) fn collect(&mut self, code: Next) {
        debug_assert!(!self.direct.is_called_out(), "the words of direct code are no roots");
        if self.control.is_forking() {
            self.settle_branch();
        }
        // In place, only a parked branch can undo what was trailed before the first choice point.
        let boundary = if self.branching == Branching::InPlace && self.branches.is_empty() { 0 } else { self.floor };
        // A domain is changed again for each value that is ruled out.
        let has_repeats = self.session.constraints.has_domains();
        self.control.tidy_trail(&mut self.heap, boundary, self.floor, has_repeats);
        self.session.assumptions.iter_mut().for_each(|assumptions| assumptions.forget_addresses());
        self.session.diagnosis.iter_mut().for_each(|diagnosis| diagnosis.forget_addresses());
        self.branches.compress();
        let cells = std::mem::take(&mut self.heap.cells);
        let mut marker = Marker::new(&cells);
        self.trace_roots(code, &mut marker);
        let mut mover = marker.finish();
        self.heap.cells = cells;
        self.trace_roots(code, &mut mover);
        mover.compact(&mut self.heap);
        self.lower_boundary();
        debug_assert!(self.control.is_consistent_with(&self.heap) && self.floor <= self.top());
        self.heap.shrink();
        self.reset_thresholds();
    }

    /// Collects if most of the heap may be garbage, as before it is copied.
    #[cfg(feature = "parallel")]
    pub(super) fn collect_if_grown(&mut self, code: Next) {
        if self.bytes() > 2 * self.session.memory.live + REPORT_INTERVAL {
            self.collect(code);
        }
    }

    /// Takes all that the machine holds to be live.
    pub(super) fn reset_thresholds(&mut self) {
        let live = self.report();
        self.session.memory = Thresholds { reported: live, live, ..Thresholds::default() };
    }

    fn trace_roots(&mut self, code: Next, tracer: &mut impl Tracer) {
        // `HALT` is the first cell, so keeping it alive keeps it in place.
        let mut halt = HALT;
        let registers = self.args[..code.registers()].iter_mut();
        registers
            .chain([&mut self.cont, &mut self.env, &mut halt])
            .chain(&mut self.session.answer)
            .for_each(|word| tracer.word(word));
        tracer.position(&mut self.floor);
        self.control.trace(tracer);
        self.heap.trail.iter_mut().for_each(|change| tracer.change(change));
        self.tables.trace(tracer);
        self.branches.trace(tracer);
    }
}
