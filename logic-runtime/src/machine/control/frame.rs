//! The continuation: immutable frames on the heap, each of which points to the one before.

use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};

/// The empty continuation: the first cells of every heap.
pub(in crate::machine) const HALT: Word = Word::structure(0, 0);

pub(in crate::machine) static SOLVED: Code = Code::builtin(Role::Stop, 0, |_, _| &SOLVED);

static RESUME: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, call] = m.pop_frame();
    m.unpack(call)
});

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cont(&self) -> Word {
        self.cont
    }

    /// `frame` is a header, the continuation, and the values to keep.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_frame<const N: usize>(&mut self, frame: [Word; N]) {
        self.cont = Word::structure(self.top(), 0);
        self.heap.cells.push(frame);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop_frame<const N: usize>(&mut self) -> [Word; N] {
        let (at, frame) = (self.cont.address(), self.parts::<N>(self.cont));
        debug_assert_eq!(frame[0].arity() + 1, N, "a frame is popped by the code that it returns to");
        if at + N == self.top() && at >= self.heap.boundary {
            self.heap.cells.free_from(at);
        }
        self.cont = frame[1];
        frame
    }

    /// Arranges for `code` to run with the present registers once the next call has succeeded.
    pub(in crate::machine) fn push_resume(&mut self, code: Next) {
        let call = self.pack(code);
        self.push_frame([RESUME.frame(), self.cont, call]);
    }

    /// Succeeds: returns to the top frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn proceed(&mut self) -> Next {
        self.code(self.heap.cells[self.cont.address()])
    }

    #[inline(always)]
    pub(in crate::machine) fn proceed_if(&mut self, success: bool) -> Next {
        if success { self.proceed() } else { self.fail() }
    }

    /// Whether nothing follows the goal about to run.
    pub(in crate::machine) fn is_last_goal(&self) -> bool {
        self.cont == HALT
    }
}
