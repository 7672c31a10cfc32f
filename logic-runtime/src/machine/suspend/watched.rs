//! The layout of a watched variable: its own cell, the list of its goals, and its lazy call.

use crate::heap::{Heap, Word, flag};

const GOALS: usize = 1;
const LAZY_CALL: usize = 2;

impl Heap {
    fn new_watched(&mut self, flags: u64) -> Word {
        self.has_watched = true;
        let var = Word::var(self.top(), flag::WATCHED | flags);
        self.cells.push::<{ flag::WATCHED_CELLS }>([var, Word::NIL, Word::NIL]);
        var
    }

    /// Makes binding `var`, which is unbound, wake `goal`.
    pub(in crate::machine) fn watch(&mut self, mut var: Word, goal: Word) {
        debug_assert_eq!(self.follow(var), var);
        if !var.has(flag::WATCHED) {
            let watched = self.new_watched(0);
            self.set(var.address(), watched.as_binding());
            var = watched;
        }
        let mut goals = self.cells[var.address() + GOALS];
        while goals.is_list() && self.is_done(self.parts::<1>(goals)[0]) {
            goals = self.parts::<2>(goals)[1];
        }
        let goals = self.link(goal, goals);
        self.set(var.address() + GOALS, goals);
    }

    /// The goals attached to a watched variable, finished ones too.
    pub(in crate::machine) fn watchers(&self, var: Word) -> impl Iterator<Item = Word> + '_ {
        debug_assert!(var.is_var() && var.has(flag::WATCHED));
        self.items(self.cells[var.address() + GOALS])
    }

    /// The variable for the result of a lazy call, which `set_lazy_goal` is to give it.
    pub(super) fn new_lazy_variable(&mut self) -> Word {
        self.new_watched(flag::LAZY)
    }

    /// Not trailed: the variable is new.
    pub(super) fn set_lazy_goal(&mut self, var: Word, goal: Word) {
        self.cells[var.address() + LAZY_CALL] = goal;
    }

    /// The record of the lazy call that `var` stands for, if it stands for one.
    #[inline]
    pub(super) fn lazy_goal(&self, var: Word) -> Option<Word> {
        var.is_lazy().then(|| self.cells[var.address() + LAZY_CALL])
    }
}
