//! A waiting goal that wakes inside a committed choice which began after it.
//!
//! Its choices, and the goals that it leaves waiting, are not the region's. So it is tried: if it
//! fails, or ends and leaves neither, that stands. Otherwise it is undone, and runs after the commit.

use super::Machine;
use super::code::{Code, Role};
use super::control::Choice;
use super::env::Env;
use super::table::is_fill;
use super::wait::Goal;
use crate::heap::Word;

/// A choice point that holds the state from before the try.
static BEFORE: Code = Code::builtin(Role::Jump, 0, |m, _| m.fail());

/// Has the goal's record, and the index of its `BEFORE`.
static TRIED: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, record, index] = m.pop_frame();
    let (index, before) = (index.as_index(), m.choices[index.as_index()]);
    if m.choices.len() == index + 1 && !m.has_goals_since(before.heap) {
        m.pop_choice();
    } else {
        m.drop_choices(index + 1);
        m.leave_choice();
        let env = m.env();
        let postponed = m.link(record, env.postponed);
        m.set_env(Env { postponed, ..env });
    }
    m.proceed()
});

impl Machine {
    /// The barrier of the innermost region, if that began after `goal` and is not a table's.
    pub(super) fn later_region(&self, goal: Goal) -> Option<&Choice> {
        self.barrier().filter(|barrier| goal.record.address() < self.start_of(barrier) && !is_fill(barrier.call.code))
    }

    /// Whether a try that began above the first `choices` choice points is under way.
    pub(super) fn is_trying_since(&self, choices: usize) -> bool {
        self.choices[choices..].iter().any(|choice| choice.call.code.is(&BEFORE))
    }

    /// Makes the run of `goal` that follows a try, if the goal is an outsider.
    pub(super) fn begin_try(&mut self, goal: Goal) {
        let is_outsider = self.later_region(goal).is_some();
        // A region with a bag prunes nothing, and arithmetic leaves nothing.
        if is_outsider && !self.has_bag() && !super::arithmetic::is_builtin(self.code(self.key(goal.call))) {
            let index = Word::index(self.choices.len());
            self.push_choice(&BEFORE, []);
            self.push_frame([TRIED.frame(), self.cont, goal.record, index]);
        }
    }

    /// Wakes the goals that were put off since the registers of `start`, a region that has committed.
    pub(super) fn wake_postponed(&mut self, start: Word) {
        let (env, earlier) = (self.env(), self.env_at(start).postponed);
        let mut list = env.postponed;
        while list != earlier && list.is_list() {
            let [record, rest] = self.parts(list);
            self.wake(record);
            list = rest;
        }
        if list != env.postponed {
            self.set_env(Env { postponed: list, ..env });
        }
    }
}
