//! Frames, choice points and committed choice.
//!
//! A committed choice is a *region*: it begins with a barrier on the choice stack, is searched
//! depth-first in every mode, and ends when it commits or fails back to the barrier.

use super::Machine;
use super::code::{Code, Next, Role};
use super::shared_cut::shared_cut;
use crate::heap::collect::Tracer;
use crate::heap::{Word, flag};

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
    /// For a barrier the region around it, and otherwise the boundary before it.
    pub(super) outer: usize,
}

/// A choice point that lives in native registers while a clause unifies and tests. It never
/// reaches the stack if those fail, or if a cut follows them.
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

/// Tells the optimiser that the branch which calls this is seldom taken.
#[cold]
#[inline]
pub fn rarely() {}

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

    /// The label of `next`, once paid for, if it is one of `own` and may bypass the trampoline.
    #[inline(always)]
    pub fn stay(&mut self, next: Next, own: &'static [Code]) -> Option<u32> {
        let stays = own.as_ptr_range().contains(&std::ptr::from_ref(next)) && self.heap.fuel >= next.cost;
        stays.then(|| {
            self.heap.fuel -= next.cost;
            next.label
        })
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
        self.heap.cells.push(frame);
    }

    #[inline(always)]
    pub fn pop_frame<const N: usize>(&mut self) -> [Word; N] {
        let (at, frame) = (self.cont.address(), self.parts::<N>(self.cont));
        if at + N == self.top() && at >= self.heap.boundary {
            self.heap.cells.free_from(at);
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
        (self.cont, self.env) = (call.cont, call.env);
        self.unspill(call.code)
    }

    /// All the arguments of a call.
    pub(super) fn arguments(&self, call: &Call) -> Vec<Word> {
        match call.args {
            [inline @ .., rest] if call.code.registers() > INLINE_ARGS => [&inline, self.fields(rest)].concat(),
            all => all[..call.code.registers()].to_vec(),
        }
    }

    /// Loads the arguments that did not fit in a `Call`.
    #[inline(always)]
    fn unspill(&mut self, code: Next) -> Next {
        if code.arity as usize > INLINE_ARGS { self.load_spilled(code) } else { code }
    }

    #[inline(never)]
    fn load_spilled(&mut self, code: Next) -> Next {
        if code.role != Role::Return {
            let rest = self.heap.fields(self.args[INLINE_ARGS - 1]);
            self.args[INLINE_ARGS - 1..].iter_mut().zip(rest).for_each(|(register, &word)| *register = word);
        }
        code
    }

    /// Leaves `code` as an alternative to what runs next.
    #[inline(always)]
    pub fn push_choice<const N: usize>(&mut self, code: Next, args: [Word; N]) {
        let now = self.attempt(false);
        self.push_attempt(now, code, args);
    }

    /// As `push_choice`, as of the beginning of an attempt, which it ends.
    #[inline(always)]
    pub fn push_attempt<const N: usize>(&mut self, attempt: Attempt, code: Next, args: [Word; N]) {
        // The call is made twice so that the usual one can stay in registers.
        if self.region == self.forking_region {
            let call = Call { env: attempt.env, ..self.call(code, &args) };
            self.fork(&call, attempt.trail);
        } else {
            let call = Call { env: attempt.env, ..self.call(code, &args) };
            self.stack_choice(call, attempt.trail, attempt.boundary);
        }
    }

    #[inline(always)]
    fn stack_choice(&mut self, call: Call, trail: usize, outer: usize) {
        // With room made first, the choice is written in place instead of copied there.
        if self.choices.len() == self.choices.capacity() {
            self.grow_choices();
        }
        self.heap.boundary = self.top();
        if self.choices.len() < self.choices.capacity() {
            self.choices.push(Choice { call, trail, heap: self.top(), outer });
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_choices(&mut self) {
        self.choices.reserve(1);
    }

    /// Begins a region. `code` would begin it again, and its `otherwise` runs if the region fails.
    #[inline]
    pub fn push_barrier<const N: usize>(&mut self, code: Next, args: [Word; N]) {
        let call = self.call(code, &args);
        self.stack_choice(call, self.trail.len(), self.region);
        self.region = self.choices.len();
    }

    pub(super) fn barrier(&self) -> Option<&Choice> {
        self.choices.get(self.region.wrapping_sub(1))
    }

    #[inline(always)]
    pub(super) fn lower_boundary(&mut self) {
        self.heap.boundary = self.choices.last().map_or(0, |choice| choice.heap).max(self.floor);
    }

    /// Ends the innermost region, and drops its alternatives. `own` are the variables that it made
    /// and that are used after it. False if another run of a table's consumer has gone on from here.
    #[inline(always)]
    pub fn commit<const N: usize>(&mut self, own: [Word; N]) -> bool {
        match self.end_region() {
            None => true,
            Some(cut) => self.is_first_commit(cut, &{ own }),
        }
    }

    /// Returns the shared cut that the region was, if it was one.
    #[inline(never)]
    fn end_region(&mut self) -> Option<usize> {
        let barrier = self.choices[self.region - 1];
        if barrier.call.env != self.env {
            self.close_goals_since(self.start_of(&barrier));
            self.wake_postponed(barrier.call.env);
        }
        self.drop_choices(self.region - 1);
        self.region = barrier.outer;
        self.lower_boundary();
        self.heap.tidy(barrier.trail);
        shared_cut(&barrier.call)
    }

    /// Drops the newest choice point, which is no barrier, and keeps what was done since.
    pub(super) fn pop_choice(&mut self) {
        if let Some(choice) = self.choices.pop() {
            self.lower_boundary();
            self.heap.tidy(choice.trail);
        }
    }

    /// Keeps only the first `count` choice points.
    #[inline(always)]
    pub(super) fn drop_choices(&mut self, count: usize) {
        self.choices.truncate(count);
        self.iterations.end_from(count);
    }

    /// Goes to the newest alternative.
    #[inline(never)]
    pub fn fail(&mut self) -> Next {
        // With no choice point left, this is true too.
        if !self.calm() || self.region == self.choices.len() {
            return self.fail_unusually();
        }
        self.backtrack()
    }

    #[inline(never)]
    fn fail_unusually(&mut self) -> Next {
        if !self.calm() && !self.forget_alerts() {
            return &FAILED;
        }
        let at_barrier = self.region == self.choices.len();
        let Some(code) = self.leave_choice() else { return &FAILED };
        if at_barrier { code.otherwise.unwrap_or(&FAIL) } else { code }
    }

    /// As `backtrack`, for a choice point that may be a barrier.
    pub(super) fn leave_choice(&mut self) -> Option<Next> {
        if self.region == self.choices.len() {
            self.region = self.choices.last()?.outer;
        }
        let code = self.backtrack();
        self.lower_boundary();
        Some(code)
    }

    /// Counts an alternative that takes no step, since those can multiply too.
    #[inline(always)]
    pub fn count_alternative(&mut self) {
        self.heap.tick(0);
    }

    /// False if the branch has met an error, which backtracking must not hide.
    #[cold]
    fn forget_alerts(&mut self) -> bool {
        self.heap.woken.clear();
        self.line = 0;
        if self.heap.fault.is_none() && self.session.listener.is_some() {
            self.trace_failure();
        }
        self.heap.fault.is_none()
    }

    /// Pops a choice point that is no barrier, and restores its state.
    #[inline(always)]
    fn backtrack(&mut self) -> Next {
        let Some(choice) = self.choices.last() else { return &FAILED };
        self.heap.undo(choice.trail);
        self.heap.cells.free_from(choice.heap.max(self.floor));
        self.heap.boundary = choice.outer.max(self.floor);
        self.args[..INLINE_ARGS].copy_from_slice(&choice.call.args);
        (self.cont, self.env) = (choice.call.cont, choice.call.env);
        let code = choice.call.code;
        self.choices.pop();
        self.unspill(code)
    }

    #[inline(always)]
    pub fn attempt(&mut self, has_alternative: bool) -> Attempt {
        let boundary = self.heap.boundary;
        if has_alternative {
            self.heap.boundary = self.top();
        }
        Attempt { boundary, trail: self.trail.len(), heap: self.top(), env: self.env }
    }

    /// Commits an attempt. The machine must be `calm`: no goal was woken or began to wait.
    #[inline(always)]
    pub fn keep(&mut self, attempt: Attempt) {
        self.heap.boundary = attempt.boundary;
        if self.trail.len() != attempt.trail {
            self.heap.tidy(attempt.trail);
        }
    }

    /// As `bind`, for an attempt's last binding. If its tests are sure to hold, only woken goals could undo it.
    #[inline(always)]
    pub fn bind_finally(&mut self, attempt: Attempt, is_sure: bool, var: Word, value: Word) {
        if is_sure && self.calm() && !var.has(flag::WATCHED) {
            self.heap.boundary = attempt.boundary;
        }
        self.bind(var, value);
    }

    #[inline(always)]
    pub fn abandon(&mut self, attempt: Attempt) {
        if self.trail.len() != attempt.trail || !self.calm() {
            self.take_back(attempt.trail);
        }
        self.heap.cells.free_from(attempt.heap);
        (self.heap.boundary, self.env) = (attempt.boundary, attempt.env);
    }

    #[inline(never)]
    fn take_back(&mut self, mark: usize) {
        self.heap.undo(mark);
        self.heap.woken.clear();
    }

    /// Turns an attempt into a region, so that woken goals can run before it commits. `code`
    /// would begin it again with the present registers.
    #[inline(always)]
    pub fn reify(&mut self, attempt: Attempt, code: Next) {
        // Passed as a whole, the attempt would have to be kept in memory on the usual path too.
        self.push_late_barrier(code, attempt.trail, attempt.heap, attempt.env);
    }

    #[cold]
    #[inline(never)]
    fn push_late_barrier(&mut self, code: Next, trail: usize, heap: usize, env: Word) {
        let mut call = self.call_from_registers(code);
        call.env = env;
        // The record of extra arguments is newer than the attempt, and must outlive a failure.
        if code.registers() > INLINE_ARGS {
            self.floor = self.top();
        }
        self.choices.push(Choice { call, trail, heap, outer: self.region });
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
