//! A waiting goal that wakes inside a `refute` which began after it.
//!
//! The values that wake it are only supposed, in order to be ruled out. It may reject them or
//! compute from them, but an error that it meets is not the query's. So it runs behind a shield: at
//! an error it is undone, and the refutation goes on as if it had not woken.

use super::Machine;
use super::code::{Code, Next, Role};
use super::wait::Goal;
use crate::error::ErrorKind;
use crate::heap::Word;

/// A choice point with the state from before the goal. It has a record that says whether the goal
/// is running, and the number of incomplete tables.
static SHIELD: Code = Code::builtin(Role::Jump, 2, |m, _| m.fail());

/// Has the index of the goal's `SHIELD`.
static UNSHIELD: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, index] = m.pop_frame();
    let shield = m.choices[index.as_index()];
    if m.choices.len() == index.as_index() + 1 {
        m.pop_choice();
    } else {
        // Backtracking into the goal undoes this.
        m.set(shield.call.args[0].address() + 1, Word::bool(false));
    }
    m.proceed()
});

impl Machine {
    /// Shields the run of `goal` that follows, if it began outside the innermost refutation.
    #[inline]
    pub(super) fn shield(&mut self, goal: Goal) {
        if self.bags.last().is_some_and(|bag| goal.record.address() < self.choices[bag.region - 1].heap) {
            let (is_running, index) = (self.record(&[Word::bool(true)]), Word::index(self.choices.len()));
            self.push_choice(&SHIELD, [is_running, Word::index(self.tables.filling.len())]);
            self.push_frame([UNSHIELD.frame(), self.cont, index]);
        }
    }

    /// If the error that was raised is a shielded goal's, undoes that goal and says where to go on.
    #[cold]
    pub(super) fn absorb_fault(&mut self) -> Option<Next> {
        self.heap.fault.as_ref().filter(|error| !error.is_limit() && error.kind() != ErrorKind::Unstratified)?;
        let index = self.choices.iter().rposition(|choice| {
            choice.call.code.is(&SHIELD) && self.field(choice.call.args[0], 0) == Word::bool(true)
        })?;
        while self.region > index {
            self.discard_bag();
            self.region = self.choices[self.region - 1].outer;
        }
        self.abandon_tables(self.choices[index].call.args[1].as_index());
        (self.heap.fault, self.line) = (None, 0);
        self.heap.woken.clear();
        self.heap.posted.clear();
        self.drop_choices(index + 1);
        self.leave_choice();
        Some(self.proceed())
    }
}
