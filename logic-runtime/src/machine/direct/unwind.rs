//! Handing over: turning native frames into the machine's frames and choice points.
//!
//! Unwinding meets the newest first. So each frame and choice point is left without its continuation, which
//! is the next frame that is left at its own level.
//!
//! A level may also build a result, which the general code would have built before any of those choice points. So
//! the bindings since the oldest of them are out of force until unwinding ends.

use super::entry::Entry;
use crate::heap::{Change, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::control::{Left, Mark, RegionKind};
use crate::machine::signal::Signal;

/// Returns to the top frame.
static PROCEED: Code = Code::builtin(Role::Jump, 0, |m, _| m.proceed());

/// Something that lacks its continuation.
#[derive(Clone, Copy)]
enum Loose {
    /// The code that the machine will go on with.
    Running,
    /// The address of a frame.
    Frame(usize),
    /// An index into the choice points that were left.
    Choice(usize),
    /// What came before this was inside the `Rest` of a search, and goes on with what follows that.
    EndOfRest,
}

#[derive(Default)]
pub(super) struct Unwinding {
    target: Option<Next>,
    /// The general code is to run the target, even if that has direct code.
    has_handed_over: bool,
    loose: Vec<Loose>,
    /// Newest first.
    choices: Vec<Left>,
    /// How many changes at the end of the trail are out of force.
    suspended: usize,
}

impl Unwinding {
    #[inline(always)]
    pub(super) fn take_handed_over(&mut self) -> bool {
        std::mem::take(&mut self.has_handed_over)
    }
}

impl Machine {
    /// Begins to unwind. The machine will go on at `code`, with these arguments.
    #[cold]
    #[inline(never)]
    pub fn hand_over(&mut self, code: Next, args: &[Word]) -> Signal {
        self.args[..args.len()].copy_from_slice(args);
        self.direct.unwinding.has_handed_over = true;
        self.unwind_to(code)
    }

    /// As `hand_over`, to go on with the next frame that is left.
    #[cold]
    #[inline(never)]
    pub fn hand_back(&mut self) -> Signal {
        self.hand_over(&PROCEED, &[])
    }

    /// The `Rest` of a search that the general code called. It hands the answer over, with its alternatives.
    pub(super) fn answer_to_machine(&mut self) -> Signal {
        let signal = self.unwind_to(&PROCEED);
        self.end_rest(signal)
    }

    pub(super) fn unwind_to(&mut self, code: Next) -> Signal {
        self.unwind_within(code);
        self.direct.unwinding.loose.push(Loose::Running);
        Signal::Unwinding
    }

    /// As `unwind_to`, for code that has its continuation.
    pub(super) fn unwind_within(&mut self, code: Next) {
        debug_assert!(self.direct.unwinding.loose.is_empty() && self.direct.unwinding.choices.is_empty());
        self.direct.unwinding.target = Some(code);
    }

    /// Passes on how a `Rest` ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_rest(&mut self, signal: Signal) -> Signal {
        if signal == Signal::Unwinding {
            self.note_end_of_rest();
        }
        signal
    }

    #[cold]
    #[inline(never)]
    fn note_end_of_rest(&mut self) {
        self.direct.unwinding.loose.push(Loose::EndOfRest);
    }

    /// Leaves the frame that the call being unwound returns to.
    #[cold]
    #[inline(never)]
    pub fn leave_frame(&mut self, code: Next, live: &[Word]) -> Signal {
        let frame = Word::structure(self.top(), 0);
        self.heap.cells.push([code.frame(), Word::NIL]);
        self.heap.cells.push_all(live);
        self.continue_with(frame);
        self.loosen(frame);
        Signal::Unwinding
    }

    pub(super) fn loosen(&mut self, frame: Word) {
        self.direct.unwinding.loose.push(Loose::Frame(frame.address()));
    }

    /// Gives `frame` to all that the call being unwound has left.
    fn continue_with(&mut self, frame: Word) {
        while let Some(loose) = self.direct.unwinding.loose.pop() {
            match loose {
                Loose::Running => self.cont = frame,
                Loose::Frame(address) => self.heap.cells[address + 1] = frame,
                Loose::Choice(index) => self.direct.unwinding.choices[index].continue_with(frame),
                Loose::EndOfRest => break,
            }
        }
    }

    /// Leaves `code` as the alternative that has been open since `mark`.
    #[cold]
    #[inline(never)]
    pub fn leave_alternative(&mut self, mark: Mark, code: Next, args: &[Word]) -> Signal {
        self.leave_choice_point(mark, None, code, args);
        Signal::Unwinding
    }

    /// Leaves the region that began at `mark`. `code` would begin it again.
    #[cold]
    #[inline(never)]
    pub fn leave_region(&mut self, mark: Mark, gathers: bool, code: Next, args: &[Word]) {
        self.leave_choice_point(mark, Some(if gathers { RegionKind::Gather } else { RegionKind::Commit }), code, args);
    }

    fn leave_choice_point(&mut self, mark: Mark, region: Option<RegionKind>, code: Next, args: &[Word]) {
        let left = Left::new(self.call(code, args), mark, region);
        self.iterations.make_room_at(self.control.height());
        let unwinding = &mut self.direct.unwinding;
        unwinding.loose.push(Loose::Choice(unwinding.choices.len()));
        unwinding.choices.push(left);
        self.suspend_changes();
    }

    /// Leaves the choice points of a call out, whose own is at `height`.
    pub(super) fn leave_choices_after(&mut self, height: usize) {
        let mut choices = std::mem::take(&mut self.direct.unwinding.choices);
        self.unstack_choices(height, &mut choices);
        self.direct.unwinding.choices = choices;
        self.suspend_changes();
    }

    /// Puts the changes since the oldest choice point that has been left out of force.
    fn suspend_changes(&mut self) {
        let (Unwinding { choices, suspended, .. }, count) = (&mut self.direct.unwinding, self.heap.trail.len());
        let start = choices.last().map_or(count, Left::trail);
        let end = count - std::mem::replace(suspended, count - start);
        (start..end).rev().for_each(|entry| self.heap.exchange(entry));
    }

    fn restore_changes(&mut self) {
        let count = self.heap.trail.len();
        (count - std::mem::take(&mut self.direct.unwinding.suspended)..count)
            .for_each(|entry| self.heap.exchange(entry));
    }

    /// Gives a hole the result of a deterministic call, whichever way that ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn deliver(&mut self, signal: Signal, hole: Word, result: Word) {
        match signal {
            Signal::Done => self.fill(hole, result),
            Signal::Unwinding => self.deliver_late(hole, result),
            Signal::Failed | Signal::Committed => {}
        }
    }

    /// The general code would have bound the hole before it made the choice points that have been left.
    #[cold]
    #[inline(never)]
    fn deliver_late(&mut self, hole: Word, result: Word) {
        let Some(oldest) = self.direct.unwinding.choices.last() else { return self.fill(hole, result) };
        let (at, value) = (oldest.trail(), self.as_filling(result));
        let old = std::mem::replace(&mut self.heap.cells[hole.address()], value);
        self.insert_change(at, (hole.address(), old));
    }

    /// Puts a change on the trail `at` a place that is not after any choice point that has been left.
    #[inline(never)]
    pub(super) fn insert_change(&mut self, at: usize, change: Change) {
        self.heap.trail.insert(at, change);
        self.direct.unwinding.choices.iter_mut().for_each(Left::count_earlier_change);
    }

    /// Joins all that was left to the state in which direct code was entered. Returns where to go on.
    pub(super) fn finish_unwinding(&mut self, entry: &Entry) -> Next {
        self.restore_changes();
        let cont = self.without_call_out(entry.cont);
        while !self.direct.unwinding.loose.is_empty() {
            self.continue_with(cont);
        }
        let regions = self.control.regions().len();
        let mut choices = std::mem::take(&mut self.direct.unwinding.choices);
        self.stack_left_choices(&mut choices, entry.env);
        self.direct.unwinding.choices = choices;
        self.find_regions_of_bags(entry.bags, regions);
        self.direct.unwinding.target.take().expect("unwinding begins with its target")
    }
}
