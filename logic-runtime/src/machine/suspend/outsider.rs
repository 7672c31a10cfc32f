//! A waiting goal that wakes inside a committed choice which began after it.
//!
//! Its choices, and the goals that it leaves waiting, are not the region's. So it is tried: if it
//! fails, or ends and leaves neither, that stands. Otherwise it is undone, and runs after the commit.

use super::goal::Goal;
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Role};
use crate::machine::control::{Region, RegionKind};
use crate::machine::env::Env;

/// A choice point that holds the state from before the try.
static BEFORE: Code = Code::builtin(Role::Jump, 0, |m, _| m.fail());

/// Has the goal's record, and the index of its `BEFORE`.
static TRIED: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, record, index] = m.pop_frame();
    let index = index.as_index();
    if m.control.height() == index + 1 && !m.has_goals_since(m.control.choice(index).heap) {
        m.pop_choice();
    } else {
        m.return_to_choice(index);
        let env = m.env();
        let postponed = m.link(record, env.postponed);
        m.set_env(Env { postponed, ..env });
    }
    m.proceed()
});

impl Machine {
    /// The innermost region, if that began after `goal` and is not a table's.
    pub(super) fn later_region(&self, goal: Goal) -> Option<Region> {
        let is_later = |&region: &Region| goal.record.address() < self.start_of(region);
        self.control.innermost().filter(|region| region.kind != RegionKind::Fill).filter(is_later)
    }

    /// Whether a try that began after this region is under way.
    pub(in crate::machine) fn is_trying_in(&self, region: Region) -> bool {
        self.control.find(region.barrier + 1, |call| call.code.is(&BEFORE)).is_some()
    }

    /// Makes the run of `goal` that follows a try, if the goal is an outsider that could lose something.
    pub(super) fn begin_try(&mut self, goal: Goal) {
        let is_pruned = self.later_region(goal).is_some_and(|region| region.kind != RegionKind::Gather);
        if is_pruned && !self.code(self.key(goal.call)).leaves_nothing {
            let index = Word::index(self.control.height());
            self.push_choice(&BEFORE, []);
            self.push_frame([TRIED.frame(), self.cont, goal.record, index]);
        }
    }

    /// Wakes the goals that were put off since the registers of `start`, a region that has committed.
    pub(in crate::machine) fn wake_postponed(&mut self, start: Word) {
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
