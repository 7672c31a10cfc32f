//! A waiting goal that wakes inside a committed choice which began after it.
//!
//! Its choices, and the goals that it leaves waiting, are not the region's. So it is tried: if it
//! fails, or ends and leaves neither, that stands. Otherwise it is undone, and runs after the commit.

use super::Machine;
use super::code::{Code, Next, Role};
use super::env::Env;
use super::table::{can_restart, is_fill};
use super::wait::Goal;
use crate::heap::Word;

/// A choice point that holds the state from before the try, and the goal's record.
static BEFORE: Code = Code::builtin(Role::Jump, 1, |m, _| m.fail());

/// Has the goal's record, and the index of its `BEFORE`.
static TRIED: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, record, index] = m.pop_frame();
    let index = index.as_index();
    // The consumer of a table resumes without the choice points that it had.
    let before = m.choices.get(index).filter(|choice| choice.call.code.is(&BEFORE) && choice.call.args[0] == record);
    let Some(&before) = before else { return m.proceed() };
    if m.choices.len() == index + 1 && !m.has_goals_since(before.heap) {
        m.choices.pop();
        m.lower_boundary();
        m.heap.tidy(before.trail);
    } else {
        m.choices.truncate(index + 1);
        m.leave_choice();
        let env = m.env();
        let postponed = m.link(record, env.postponed);
        m.set_env(Env { postponed, ..env });
    }
    m.proceed()
});

impl Machine {
    /// The barrier code of the innermost region, if that began after `goal` and is not a table's.
    pub(super) fn later_region(&self, goal: Goal) -> Option<Next> {
        let barrier = self.barrier()?;
        (goal.record.address() < barrier.heap && !is_fill(barrier.call.code)).then_some(barrier.call.code)
    }

    /// Makes the run of `goal` that follows a try, if the goal is an outsider.
    pub(super) fn begin_try(&mut self, goal: Goal) {
        let is_outsider = self.later_region(goal).is_some_and(can_restart);
        // A region with a bag prunes nothing, and arithmetic leaves nothing.
        if is_outsider && !self.has_bag() && !super::arithmetic::is_builtin(self.code(self.key(goal.call))) {
            let index = Word::index(self.choices.len());
            self.push_choice(&BEFORE, [goal.record]);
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
