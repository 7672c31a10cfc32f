//! Choice points that live on the native stack, and moving them to the machine's.

use super::{Call, Choice, Control, Mark, RegionKind};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::Next;

/// A choice point on its way to the machine's stack.
pub(in crate::machine) struct Left {
    choice: Choice,
    region: Option<RegionKind>,
    /// It was direct code's, and so has the environment in which that was entered.
    is_native: bool,
}

impl Left {
    pub(in crate::machine) fn new(call: Call, mark: Mark, region: Option<RegionKind>) -> Self {
        Self { choice: Choice { call, trail: mark.trail, heap: mark.heap, boundary: 0 }, region, is_native: true }
    }

    pub(in crate::machine) fn continue_with(&mut self, frame: Word) {
        self.choice.call.cont = frame;
    }

    pub(in crate::machine) fn trail(&self) -> usize {
        self.choice.trail
    }

    /// Allows for a change that was put on the trail below it.
    pub(in crate::machine) fn count_earlier_change(&mut self) {
        self.choice.trail += 1;
    }
}

impl Control {
    /// Whether an alternative would become a branch.
    #[inline(always)]
    pub(in crate::machine) fn is_forking(&self) -> bool {
        self.region == self.forking_region
    }
}

impl Machine {
    /// Leaves a choice point that is never forked.
    #[inline(always)]
    pub(in crate::machine) fn push_stop(&mut self, code: Next) -> Mark {
        let (mark, call) = (self.mark(false), self.call(code, &[]));
        self.stack_choice(call, mark.trail, mark.boundary);
        mark
    }

    /// Drops the choice point that `push_stop` left at `height`, if it is still there, and all after it.
    #[inline(always)]
    pub(in crate::machine) fn drop_stop(&mut self, height: usize, mark: Mark) {
        debug_assert!(self.control.region <= height, "regions are ended first");
        self.drop_choices(height);
        self.release(mark);
    }

    /// Moves the choice points after the one that `push_stop` left at `height`, newest first. Drops that one.
    pub(in crate::machine) fn unstack_choices(&mut self, height: usize, left: &mut Vec<Left>) {
        while self.control.height() > height + 1 {
            let is_barrier = self.control.is_at_barrier();
            let region = is_barrier.then(|| self.control.end_region()).flatten().map(|region| region.kind);
            left.extend(self.control.choices.pop().map(|choice| Left { choice, region, is_native: false }));
        }
        self.control.choices.truncate(height);
        self.iterations.close_gap_at(height);
    }

    /// Puts the choice points that direct code has left on the stack, oldest first.
    ///
    /// Their frames are newer than they are, and must outlive a failure. The simple way is to date them
    /// now. But the age of a region says which goals are inside it, so with one of those the floor is raised.
    pub(in crate::machine) fn stack_left_choices(&mut self, left: &mut Vec<Left>, env: Word) {
        let keeps_ages = left.iter().any(|left| left.region.is_some());
        if keeps_ages {
            self.floor = self.top();
        }
        while let Some(Left { mut choice, region, is_native }) = left.pop() {
            self.lower_boundary();
            choice.boundary = self.heap.boundary;
            if is_native {
                choice.call.env = env;
            }
            if !keeps_ages {
                choice.heap = self.top();
            }
            self.control.choices.push(choice);
            region.into_iter().for_each(|kind| self.control.begin_region(kind));
        }
        self.lower_boundary();
    }
}
