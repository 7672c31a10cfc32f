//! The record of a suspended goal.

use crate::heap::{Heap, Word};
use crate::machine::Machine;

/// What a goal is waiting for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// Its inputs are no variables.
    Bound,
    /// They are ground, and their lazy calls are evaluated.
    Ground,
    /// They are ground but for lazy calls with ground arguments.
    Closed,
    /// They are no variables, or have domains.
    Valued,
    /// They are ground but for variables that have domains.
    Finite,
    /// It is a disequality, to be checked again.
    Recheck,
    /// It is a lazy call, waiting to be needed.
    Demand,
    /// It is a lazy call from a region that has committed, so only its first value counts.
    DemandOnce,
    /// It is a domain, whose constraints must be decided by the end of its scope. Nothing wakes it.
    Decided,
    /// It is a domain from outside its scope that was narrowed there, and must be given a value by the end. Nothing wakes it.
    Fixed,
}

/// A view of a goal's record. Its address says when it began.
#[derive(Clone, Copy)]
pub(in crate::machine) struct Goal {
    pub(in crate::machine) record: Word,
    pub(in crate::machine) need: Need,
    /// Whether it is done, or else whatever its kind has to remember, such as the terms not yet seen to be ground.
    pub(in crate::machine) state: Word,
    pub(in crate::machine) call: Word,
    pub(super) assumed: Word,
    pub(in crate::machine) site: Word,
    /// The list of inputs, or a lazy call's variable.
    pub(super) subject: Word,
}

const DONE: Word = Word::UNIT;

const NEED_FIELD: usize = 0;
const STATE_FIELD: usize = 1;

impl Goal {
    #[inline]
    pub(in crate::machine) fn is_done(self) -> bool {
        self.state == DONE
    }
}

impl Heap {
    pub(in crate::machine) fn goal(&self, record: Word) -> Goal {
        use Need::{Bound, Closed, Decided, Demand, DemandOnce, Finite, Fixed, Ground, Recheck, Valued};
        let [_, need, state, call, assumed, site, subject] = self.parts(record);
        let need =
            [Bound, Ground, Closed, Valued, Finite, Recheck, Demand, DemandOnce, Decided, Fixed][need.as_index()];
        Goal { record, need, state, call, assumed, site, subject }
    }

    pub(super) fn is_done(&self, goal: Word) -> bool {
        self.field(goal, STATE_FIELD) == DONE
    }

    pub(super) fn set_state(&mut self, goal: Word, state: Word) {
        self.set(goal.address() + 1 + STATE_FIELD, state);
    }

    pub(in crate::machine) fn finish(&mut self, goal: Word) {
        self.set_state(goal, DONE);
    }

    pub(super) fn set_need(&mut self, goal: Word, need: Need) {
        self.set(goal.address() + 1 + NEED_FIELD, Word::index(need as usize));
    }
}

impl Machine {
    pub(in crate::machine) fn new_goal(
        &mut self,
        need: Need,
        state: Word,
        call: Word,
        site: Word,
        subject: Word,
    ) -> Word {
        let assumed = self.env().assumed;
        // An attempt must not commit past a goal that has begun to wait.
        self.alert();
        self.record(&[Word::index(need as usize), state, call, assumed, site, subject])
    }
}
