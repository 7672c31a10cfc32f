//! Frames, choice points and regions.
//!
//! The choice stack is private to this folder. The rest of the machine can read a choice point, and
//! changes the stack only through the methods here.

mod attempt;
mod call;
mod choice;
mod frame;
mod mark;
mod native;
mod region;

pub(super) use self::call::Call;
pub use self::choice::FAIL;
pub(super) use self::choice::FAILED;
pub(super) use self::frame::{HALT, SOLVED};
pub(super) use self::mark::Mark;
pub(super) use self::native::Left;
pub(super) use self::region::{Region, RegionKind};
use super::Branching;
use crate::budget::buffer;
use crate::heap::Heap;
use crate::heap::collect::Tracer;

/// An alternative, and the state in which to run it.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) call: Call,
    pub(super) trail: usize,
    pub(super) heap: usize,
    /// The heap's boundary before it. A barrier has no use for this.
    boundary: usize,
}

/// The depth-first search of one branch.
#[derive(Clone)]
pub(super) struct Control {
    choices: Vec<Choice>,
    regions: Vec<Region>,
    /// One past the index of the innermost barrier, or 0. Every failure reads it.
    region: usize,
    /// The value of `region` at which an alternative becomes a branch: 0, or in place never.
    forking_region: usize,
}

impl Control {
    pub(super) fn new() -> Self {
        Self { choices: Vec::new(), regions: Vec::new(), region: 0, forking_region: usize::MAX }
    }

    pub(super) fn clear(&mut self) {
        self.choices.clear();
        self.regions.clear();
        self.region = 0;
    }

    pub(super) fn set_branching(&mut self, branching: Branching) {
        self.forking_region = if branching == Branching::InPlace { usize::MAX } else { 0 };
    }

    /// Moves the search out, for a branch that is parked.
    pub(super) fn take(&mut self) -> Self {
        std::mem::replace(self, Self { forking_region: self.forking_region, ..Self::new() })
    }

    /// The index that the next choice point will have.
    #[inline]
    pub(super) fn height(&self) -> usize {
        self.choices.len()
    }

    #[inline]
    pub(super) fn choice(&self, index: usize) -> &Choice {
        &self.choices[index]
    }

    #[inline]
    pub(super) fn newest_codes(&self) -> impl Iterator<Item = super::code::Next> {
        self.choices.iter().rev().map(|choice| choice.call.code)
    }

    #[inline]
    pub(super) fn newest(&self) -> Option<&Choice> {
        self.choices.last()
    }

    /// The index of the newest choice point from `start` on whose alternative passes `test`.
    pub(super) fn find(&self, start: usize, test: impl Fn(&Call) -> bool) -> Option<usize> {
        self.choices[start..].iter().rposition(|choice| test(&choice.call)).map(|found| start + found)
    }

    pub(super) fn trace(&mut self, tracer: &mut impl Tracer) {
        for choice in self.choices.iter_mut().rev() {
            choice.call.trace(tracer);
            tracer.position(&mut choice.heap);
            tracer.position(&mut choice.boundary);
        }
    }

    /// Drops the changes to cells that are newer than the choice point that would undo them. Before the
    /// first choice point, only those to cells below `boundary` are kept.
    pub(super) fn tidy_trail(&mut self, heap: &mut Heap, mut boundary: usize, floor: usize, has_repeats: bool) {
        let keep = |heap: &mut Heap, entries, boundary, to| {
            let end = heap.keep_changes(entries, boundary, to);
            if has_repeats { heap.drop_repeated_changes(to..end) } else { end }
        };
        let (mut start, mut kept) = (0, 0);
        for choice in &mut self.choices {
            kept = keep(heap, start..choice.trail, boundary, kept);
            start = std::mem::replace(&mut choice.trail, kept);
            boundary = choice.heap.max(floor);
        }
        kept = keep(heap, start..heap.trail.len(), boundary, kept);
        heap.trail.truncate(kept);
    }

    /// Whether the choice points are in the order of their age, and the regions are nested among them.
    pub(super) fn is_consistent_with(&self, heap: &Heap) -> bool {
        let ages = self.choices.iter().map(|choice| (choice.trail, choice.heap));
        let barriers = self.regions.iter().map(|region| region.barrier);
        ages.chain([(heap.trail.len(), heap.top())]).is_sorted_by(|a, b| a.0 <= b.0 && a.1 <= b.1)
            && barriers.chain([self.height()]).is_sorted_by(|a, b| a < b)
            && self.region == self.innermost().map_or(0, |region| region.barrier + 1)
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        buffer(size_of_val(&self.choices[..]) + size_of_val(&self.regions[..]))
    }

    pub(super) fn allocated_bytes(&self) -> usize {
        self.choices.capacity() * size_of::<Choice>() + self.regions.capacity() * size_of::<Region>()
    }
}
