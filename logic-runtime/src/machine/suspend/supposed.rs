//! A waiting goal that wakes inside a `refute` which began after it.
//!
//! The values that wake it are only supposed, in order to be ruled out. It may reject them or
//! compute from them, but an error that it meets is not the query's. So it runs behind a shield: at
//! an error it is undone, and the refutation goes on as if it had not woken.

use super::goal::Goal;
use crate::error::ErrorKind;
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};

/// A choice point with the state from before the goal. It has a record that says whether the goal
/// is running, and the number of incomplete tables.
static SHIELD: Code = Code::builtin(Role::Jump, 2, |m, _| m.fail());

/// Has the index of the goal's `SHIELD`.
static UNSHIELD: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, index] = m.pop_frame();
    let is_running = m.control.choice(index.as_index()).call.args[0];
    if m.control.height() == index.as_index() + 1 {
        m.pop_choice();
    } else {
        // Backtracking into the goal undoes this.
        m.set(is_running.address() + 1, Word::bool(false));
    }
    m.proceed()
});

impl Machine {
    /// Shields the run of `goal` that follows, if it began outside the innermost refutation.
    #[inline]
    pub(super) fn shield(&mut self, goal: Goal) {
        if self.start_of_gathering().is_some_and(|start| goal.record.address() < start) {
            let (is_running, index) = (self.record(&[Word::bool(true)]), Word::index(self.control.height()));
            self.push_choice(&SHIELD, [is_running, Word::index(self.tables.incomplete())]);
            self.push_frame([UNSHIELD.frame(), self.cont, index]);
        }
    }

    /// If the error that was raised is a shielded goal's, undoes that goal and says where to go on.
    #[cold]
    pub(in crate::machine) fn absorb_fault(&mut self) -> Option<Next> {
        self.heap.fault.as_ref().filter(|error| !error.is_limit() && error.kind() != ErrorKind::Unstratified)?;
        let index =
            self.control.find(0, |call| call.code.is(&SHIELD) && self.field(call.args[0], 0) == Word::bool(true))?;
        self.discard_regions_since(index);
        self.abandon_tables(self.control.choice(index).call.args[1].as_index());
        (self.heap.fault, self.line) = (None, 0);
        self.heap.woken.clear();
        self.heap.posted.clear();
        self.return_to_choice(index);
        Some(self.proceed())
    }
}
