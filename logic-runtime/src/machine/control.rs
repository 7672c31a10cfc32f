//! Frames, choice points and committed choice.
//!
//! A committed choice is a *region*: it begins with a barrier on the choice stack, is searched
//! depth-first in every mode, and ends when it commits or fails back to the barrier.

use super::code::{Code, Next, Role};
use super::{Machine, Mode};
use crate::heap::Word;
use crate::heap::collect::Tracer;

const INLINE_ARGS: usize = 4;

/// Everything needed to go on from a jump.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub(super) code: Next,
    /// With more than fit, the last is a record of the rest.
    pub(super) args: [Word; INLINE_ARGS],
    pub(super) cont: Word,
    pub(super) env: Word,
}

impl Call {
    pub(super) fn trace(&mut self, tracer: &mut impl Tracer) {
        self.args.iter_mut().chain([&mut self.cont, &mut self.env]).for_each(|word| tracer.word(word));
    }
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) call: Call,
    pub(super) trail: usize,
    pub(super) heap: usize,
    pub(super) region: usize,
}

/// A barrier that lives in native registers, for a cut that follows only unification and tests.
#[derive(Clone, Copy)]
pub struct Attempt {
    boundary: usize,
    trail: usize,
    heap: usize,
    env: Word,
}

/// No alternative is left.
pub(super) static FAILED: Code = Code::builtin(Role::Stop, 0, |_, _| &FAILED);
pub static FAIL: Code = Code::builtin(Role::Jump, 0, |m, _| m.fail());
/// The answer of a probe that found a clause.
pub static MATCHED: Code = Code::builtin(Role::Jump, 0, |m, _| m.proceed());

/// The label that asks a part of a large relation whether any of its clauses could match.
pub const PROBE: u32 = u32::MAX;

static RESUME: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, call] = m.pop_frame();
    m.unpack(call)
});

impl Machine {
    /// Pays for a call made without the trampoline. False if the trampoline must make it.
    #[inline(always)]
    pub fn step(&mut self) -> bool {
        let paid = self.heap.fuel > 0;
        if paid {
            self.heap.fuel -= 1;
        }
        paid
    }

    /// Whether a jump that is no step may bypass the trampoline.
    #[inline(always)]
    pub fn calm(&self) -> bool {
        self.heap.fuel >= 0
    }

    #[inline(always)]
    pub fn cont(&self) -> Word {
        self.cont
    }

    /// `frame` is a header, the continuation, and the values to keep.
    #[inline(always)]
    pub fn push_frame<const N: usize>(&mut self, frame: [Word; N]) {
        self.cont = Word::structure(self.top(), 0);
        self.heap.cells.extend_from_slice(&frame);
    }

    #[inline(always)]
    pub fn pop_frame<const N: usize>(&mut self) -> [Word; N] {
        let (at, frame) = (self.cont.address(), self.parts::<N>(self.cont));
        if at + N == self.top() && at >= self.heap.boundary {
            self.heap.cells.truncate(at);
        }
        self.cont = frame[1];
        frame
    }

    /// Arranges for `code` to run with the present registers once the next call has succeeded.
    pub(super) fn push_resume(&mut self, code: Next) {
        let call = self.pack(code);
        self.push_frame([RESUME.frame(), self.cont, call]);
    }

    /// Succeeds: returns to the top frame.
    #[inline(always)]
    pub fn proceed(&mut self) -> Next {
        self.code(self.heap.cells[self.cont.address()])
    }

    #[inline(always)]
    pub(super) fn proceed_if(&mut self, success: bool) -> Next {
        if success { self.proceed() } else { self.fail() }
    }

    #[inline(always)]
    pub(super) fn call(&mut self, code: Next, args: &[Word]) -> Call {
        let mut inline = [Word::NIL; INLINE_ARGS];
        if args.len() <= INLINE_ARGS {
            inline[..args.len()].copy_from_slice(args);
        } else {
            inline[..INLINE_ARGS - 1].copy_from_slice(&args[..INLINE_ARGS - 1]);
            inline[INLINE_ARGS - 1] = self.record(&args[INLINE_ARGS - 1..]);
        }
        Call { code, args: inline, cont: self.cont, env: self.env }
    }

    #[inline]
    pub(super) fn call_from_registers(&mut self, code: Next) -> Call {
        let count = code.registers();
        if count > INLINE_ARGS {
            let args = self.args[..count].to_vec();
            return self.call(code, &args);
        }
        Call {
            code,
            args: std::array::from_fn(|at| if at < count { self.args[at] } else { Word::NIL }),
            cont: self.cont,
            env: self.env,
        }
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, call: &Call) -> Next {
        self.args[..INLINE_ARGS].copy_from_slice(&call.args);
        if call.code.arity as usize > INLINE_ARGS && call.code.role != Role::Return {
            let rest = self.heap.fields(call.args[INLINE_ARGS - 1]);
            self.args[INLINE_ARGS - 1..][..rest.len()].copy_from_slice(rest);
        }
        (self.cont, self.env) = (call.cont, call.env);
        call.code
    }

    /// Leaves `code` as an alternative to what runs next.
    #[inline(always)]
    pub fn push_choice<const N: usize>(&mut self, code: Next, args: [Word; N]) {
        let call = self.call(code, &args);
        self.push_call(call);
    }

    #[inline(always)]
    pub(super) fn push_call(&mut self, call: Call) {
        if self.mode == Mode::InPlace || self.region != 0 {
            self.stack_choice(call);
        } else {
            self.fork(&call);
        }
    }

    #[inline(always)]
    fn stack_choice(&mut self, call: Call) {
        self.heap.boundary = self.top();
        self.choices.push(Choice { call, trail: self.trail.len(), heap: self.top(), region: self.region });
    }

    /// Begins a region. `code` would begin it again, and its `otherwise` runs if the region fails.
    #[inline]
    pub fn push_barrier<const N: usize>(&mut self, code: Next, args: [Word; N]) {
        let call = self.call(code, &args);
        self.stack_choice(call);
        self.region = self.choices.len();
    }

    pub(super) fn barrier(&self) -> Option<&Choice> {
        self.choices.get(self.region.wrapping_sub(1))
    }

    #[inline(always)]
    pub(super) fn lower_boundary(&mut self) {
        self.heap.boundary = self.choices.last().map_or(0, |choice| choice.heap).max(self.floor);
    }

    /// Ends the innermost region, and drops its alternatives.
    pub fn commit(&mut self) {
        let barrier = self.choices[self.region - 1];
        if barrier.call.env != self.env {
            self.close_goals_since(barrier.heap);
        }
        self.tables.note_commit(&barrier.call);
        self.choices.truncate(self.region - 1);
        self.region = barrier.region;
        self.lower_boundary();
        self.heap.tidy(barrier.trail);
    }

    /// Goes to the newest alternative.
    #[inline(never)]
    pub fn fail(&mut self) -> Next {
        if !self.calm() && !self.forget_alerts() {
            return &FAILED;
        }
        let at_barrier = self.region == self.choices.len();
        let Some(code) = self.backtrack() else { return &FAILED };
        // Alternatives can multiply without a step between them.
        self.heap.tick(0);
        if at_barrier { code.otherwise.unwrap_or(&FAIL) } else { code }
    }

    /// False if the branch has met an error, which backtracking must not hide.
    #[cold]
    fn forget_alerts(&mut self) -> bool {
        self.heap.woken.clear();
        self.line = 0;
        if self.heap.fault.is_none() && self.session.tracer.is_some() {
            self.trace_failure();
        }
        self.heap.fault.is_none()
    }

    /// Pops a choice point and restores its state.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> Option<Next> {
        let choice = self.choices.pop()?;
        self.heap.undo(choice.trail);
        self.heap.cells.truncate(choice.heap.max(self.floor));
        self.region = choice.region;
        self.lower_boundary();
        Some(self.restore(&choice.call))
    }

    #[inline(always)]
    pub fn attempt(&mut self) -> Attempt {
        let boundary = std::mem::replace(&mut self.heap.boundary, usize::MAX);
        Attempt { boundary, trail: self.trail.len(), heap: self.top(), env: self.env }
    }

    /// Commits an attempt. The machine must be `calm`: no goal was woken or began to wait.
    #[inline(always)]
    pub fn keep(&mut self, attempt: Attempt) {
        self.heap.boundary = attempt.boundary;
        self.heap.tidy(attempt.trail);
    }

    #[inline(always)]
    pub fn abandon(&mut self, attempt: Attempt) {
        self.heap.undo(attempt.trail);
        self.heap.cells.truncate(attempt.heap);
        self.heap.woken.clear();
        (self.heap.boundary, self.env) = (attempt.boundary, attempt.env);
    }

    /// Turns an attempt into a region, so that woken goals can run before it commits. `code`
    /// would begin it again with the present registers.
    #[cold]
    pub fn reify(&mut self, attempt: Attempt, code: Next) {
        let mut call = self.call_from_registers(code);
        call.env = attempt.env;
        // The record of extra arguments is newer than the attempt, and must outlive a failure.
        if code.registers() > INLINE_ARGS {
            self.floor = self.top();
        }
        self.choices.push(Choice { call, trail: attempt.trail, heap: attempt.heap, region: self.region });
        self.region = self.choices.len();
        self.lower_boundary();
    }

    /// Whether a clause of `part`, or of the parts after it, could match the registers.
    pub fn probe(&mut self, mut part: Next) -> bool {
        while !part.is(&MATCHED) && !part.is(&FAIL) {
            part = (part.run)(self, PROBE);
        }
        part.is(&MATCHED)
    }

    /// A subterm of a word that clause selection has followed, or a variable if there is none.
    #[inline(always)]
    pub fn peek(&self, word: Word, present: bool, offset: usize) -> Word {
        if present { self.follow(self.cells[word.address() + offset]) } else { Word::UNKNOWN }
    }
}
