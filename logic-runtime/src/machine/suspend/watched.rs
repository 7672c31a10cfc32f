//! The layout of a watched variable: its own cell, the list of its goals, and its lazy call or its domain.

use crate::heap::{Heap, Word, flag};

const GOALS: usize = 1;
const LAZY_CALL: usize = 2;
/// A lazy call never has a domain.
const DOMAIN: usize = LAZY_CALL;

impl Heap {
    fn new_watched(&mut self, flags: u64) -> Word {
        self.has_watched = true;
        let var = Word::var(self.top(), flag::WATCHED | flags);
        self.cells.push::<{ flag::WATCHED_CELLS }>([var, Word::NIL, Word::NIL]);
        var
    }

    /// The watched variable that `var`, which is unbound, is or is now bound to.
    fn watched(&mut self, var: Word) -> Word {
        debug_assert_eq!(self.follow(var), var);
        if var.has(flag::WATCHED) {
            return var;
        }
        let watched = self.new_watched(0);
        self.set(var.address(), watched.as_binding());
        watched
    }

    /// Makes binding `var`, which is unbound, wake `goal`.
    pub(in crate::machine) fn watch(&mut self, var: Word, goal: Word) {
        let var = self.watched(var);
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

    /// Makes the goals attached to a watched variable due, although it is still unbound.
    pub(in crate::machine) fn wake_watchers(&mut self, var: Word) {
        Vec::from_iter(self.watchers(var)).into_iter().for_each(|goal| self.wake(goal));
    }

    /// The record of the domain of a followed term, or of a variable that has just been bound.
    #[inline]
    pub(crate) fn domain_of(&self, term: Word) -> Option<Word> {
        let is_watched = term.is_var() && term.has(flag::WATCHED) && !term.is_lazy();
        is_watched.then(|| self.cells[term.address() + DOMAIN]).filter(|&domain| domain != Word::NIL)
    }

    #[inline]
    pub(in crate::machine) fn new_with_domain(&mut self, domain: Word) -> Word {
        let var = self.new_watched(0);
        self.cells[var.address() + DOMAIN] = domain;
        var
    }

    /// Returns the watched variable that has it.
    pub(in crate::machine) fn set_domain(&mut self, var: Word, domain: Word) -> Word {
        debug_assert!(!var.is_lazy() && self.domain_of(var).is_none());
        let var = self.watched(var);
        self.set(var.address() + DOMAIN, domain);
        var
    }

    /// Unifies a variable with the one value that its domain has left. Only its goals need waking.
    #[inline]
    pub(in crate::machine) fn bind_narrowed(&mut self, var: Word, value: Word) -> bool {
        let term = self.follow(var);
        if self.domain_of(term).is_none() || self.cells[term.address() + GOALS] != Word::NIL {
            return self.unify_scalar(term, value);
        }
        self.set(term.address(), value);
        true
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
