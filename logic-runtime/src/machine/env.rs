//! The registers that seldom change, kept as one immutable record so that saving them is one word.

use super::Machine;
use crate::heap::Word;

#[derive(Clone, Copy)]
pub(super) struct Env {
    /// Goals that may still wait, and lazy calls made inside a region. Newest first.
    pub(super) waiting: Word,
    /// How many more can be added to `waiting` before the finished ones are weeded out.
    pub(super) patience: Word,
    /// Goals that are to run when a region commits, newest first.
    pub(super) postponed: Word,
    /// The chain of the facts that are assumed.
    pub(super) assumed: Word,
    /// What a proof is built from, newest first.
    pub(super) log: Word,
    /// The calls that have not exited, for a trace.
    pub(super) calls: Word,
    /// For a trace, a term as old as the last fork. Older calls live on in another branch.
    pub(super) forked: Word,
    /// A record of the cost and the estimate, or `NIL`.
    pub(super) weight: Word,
}

impl Env {
    pub(super) const EMPTY: Self = Self {
        waiting: Word::NIL,
        patience: Word::small(0),
        postponed: Word::NIL,
        assumed: Word::NIL,
        log: Word::NIL,
        calls: Word::NIL,
        forked: Word::NIL,
        weight: Word::NIL,
    };
}

impl Machine {
    #[inline]
    pub(super) fn env(&self) -> Env {
        self.env_at(self.env)
    }

    #[inline]
    pub(super) fn env_at(&self, record: Word) -> Env {
        let [_, waiting, patience, postponed, assumed, log, calls, forked, weight] = self.parts(record);
        Env { waiting, patience, postponed, assumed, log, calls, forked, weight }
    }

    pub(super) fn set_env(&mut self, env: Env) {
        let Env { waiting, patience, postponed, assumed, log, calls, forked, weight } = env;
        self.env = self.record(&[waiting, patience, postponed, assumed, log, calls, forked, weight]);
    }
}
