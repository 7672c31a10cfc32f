//! Calling the general code from direct code: another block, facts, a Rust block, a relation that is a value.
//!
//! The machine runs in a nested loop, with a frame and a choice point that both lead back here.

use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::control::Mark;
use crate::machine::signal::{Rest, Signal};

/// The frame below a call out. It is run only after a hand-over, and then does nothing.
static ANSWERED: Code = Code::builtin(Role::Return, 0, |m, _| {
    m.pop_frame::<2>();
    m.proceed()
});

/// The alternative below a call out. It is never run.
static EXHAUSTED: Code = Code::builtin(Role::Stop, 0, |_, _| &EXHAUSTED);

/// The state before a call out.
struct Before {
    mark: Mark,
    height: usize,
    floor: usize,
    env: Word,
    frame: Word,
}

impl Machine {
    /// Calls `code`. Without a `rest`, an answer that has an alternative is handed over.
    #[inline(never)]
    pub fn call_out(&mut self, code: Next, args: &[Word], rest: Option<Rest<'_>>) -> Signal {
        self.args[..args.len()].copy_from_slice(args);
        self.call_out_loaded(code, rest)
    }

    /// As `call_out`, with the arguments in the registers.
    #[inline]
    pub(in crate::machine) fn call_out_loaded(&mut self, code: Next, rest: Option<Rest<'_>>) -> Signal {
        if self.control.is_forking() { self.unwind_to(code) } else { self.run_out(code, rest) }
    }

    /// As `call_out`, for code that has no alternatives, and so cannot fork.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call_out_plainly<const N: usize>(&mut self, code: Next, args: [Word; N]) -> Signal {
        self.pass(args);
        self.run_out(code, None)
    }

    #[inline(never)]
    fn run_out(&mut self, mut code: Next, mut rest: Option<Rest<'_>>) -> Signal {
        if !self.has_stack_for_users() {
            return self.unwind_to(code);
        }
        self.push_frame([ANSWERED.frame(), Word::NIL]);
        let (height, floor, env, frame) = (self.control.height(), self.floor, self.env, self.cont);
        let before = Before { mark: self.push_stop(&EXHAUSTED), height, floor, env, frame };
        loop {
            code = self.run_nested(code, frame);
            if code.is(&EXHAUSTED) {
                self.end_call_out(&before);
                return Signal::Failed;
            }
            let is_last = self.control.height() == before.height + 1;
            // A goal that waits is in the environment, which direct code does not save and restore.
            if !self.has_answered(code, frame) || self.env != before.env || !self.calm() || !is_last && rest.is_none() {
                return self.interrupt_call_out(&before, code);
            }
            match rest.as_mut().filter(|_| !is_last).map_or(Signal::Done, |rest| rest(self)) {
                Signal::Failed => code = self.fail(),
                Signal::Unwinding => return self.unwind_call_out(&before),
                signal => {
                    self.end_call_out(&before);
                    return signal;
                }
            }
        }
    }

    /// A call out further in may have been handed over, and have left a frame like this one's.
    #[inline(always)]
    fn has_answered(&self, code: Next, frame: Word) -> bool {
        code.is(&ANSWERED) && self.cont == frame
    }

    /// Runs the machine up to the first code that it cannot, or that leads back to direct code.
    #[inline(always)]
    fn run_nested(&mut self, mut code: Next, frame: Word) -> Next {
        let _sharing = self.direct.stack_end.share();
        let was_called_out = std::mem::replace(&mut self.direct.is_called_out, true);
        while !self.has_answered(code, frame)
            && (self.heap.fuel >= code.cost || code.cost == 1 && self.refuel_in_place())
        {
            if self.is_obstructed() {
                break;
            }
            self.heap.fuel -= code.cost;
            code = (code.run)(self, code.label);
        }
        self.direct.is_called_out = was_called_out;
        code
    }

    /// Drops the alternatives that are left, and keeps what was done.
    #[inline(always)]
    fn end_call_out(&mut self, before: &Before) {
        self.floor = before.floor;
        self.drop_stop(before.height, before.mark);
    }

    #[cold]
    #[inline(never)]
    fn interrupt_call_out(&mut self, before: &Before, code: Next) -> Signal {
        if self.cont != before.frame || self.control.height() > before.height + 1 {
            self.unwind_within(code);
            return self.unwind_call_out(before);
        }
        // Nothing else has the frame, so a loop of last calls can do without it.
        self.leave_choices_after(before.height);
        self.release(before.mark);
        if code.is(&ANSWERED) { self.hand_back() } else { self.unwind_to(code) }
    }

    #[cold]
    #[inline(never)]
    fn unwind_call_out(&mut self, before: &Before) -> Signal {
        self.leave_choices_after(before.height);
        self.loosen(before.frame);
        Signal::Unwinding
    }

    /// A continuation without a first frame that only a call out needed, or those would pile up in a loop.
    pub(super) fn without_call_out(&self, cont: Word) -> Word {
        let [header, below] = self.parts(cont);
        if header == ANSWERED.known_frame() && below != Word::NIL { below } else { cont }
    }
}
