//! The unifications and tests between two calls.
//!
//! Binding a free variable cannot fail and is seen by nothing, so it is put off until the tests have passed.

use std::collections::{BTreeMap, BTreeSet};

use super::program::size;
use super::store::{Status, Store};
use crate::plan::flat::Op;
use crate::plan::matching::Matcher;
use crate::plan::pattern::{Pattern, Scalar};
use crate::plan::select::{Offset, Shape};
use crate::plan::version::Step;
use crate::syntax::VarId;

/// A larger pattern without variables is built and compared, which takes less code.
const MAX_READ_SIZE: usize = 12;

pub(super) struct Steps {
    pub store: Store,
    steps: Vec<Step>,
    /// Holes that have become aliases, and whose cells are yet to be told.
    fills: Vec<VarId>,
    /// The steps that were last taken out may bind variables.
    pub binds: bool,
    /// The words that are known to be no variables, each with the argument whose key has been taken from it.
    pub bound: BTreeMap<VarId, Option<usize>>,
    /// It is known that no variable is watched.
    pub is_unwatched: bool,
    has_read: bool,
    /// A test needs a variable that is free, so the general code would wait.
    pub waits: bool,
    /// A test needs a term that may not be ground.
    pub may_wait: bool,
}

impl Steps {
    pub fn new(store: Store) -> Self {
        let (steps, fills, binds, bound, is_unwatched, has_read, waits, may_wait) = Default::default();
        Self { store, steps, fills, binds, bound, is_unwatched, has_read, waits, may_wait }
    }

    pub fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    pub fn take(&mut self) -> Vec<Step> {
        std::mem::take(&mut self.steps)
    }

    /// Plans a unification or a test.
    pub fn op(&mut self, op: &Op) {
        match op {
            Op::Unify(a, b, _) => self.unify(a, b),
            Op::Differ(a, b, _) => {
                let terms = [self.input(a), self.input(b)];
                self.push(Step::Equal { terms, is_wanted: false });
            }
            Op::Compare(comparison, [a, b], _) => {
                let operands = [self.input(a), self.input(b)];
                self.push(Step::Compare(*comparison, operands));
            }
            &Op::Calculate { operator, slot, operands: [ref a, ref b], result: named, .. } => {
                let (operands, result) = ([self.input(a), self.input(b)], self.store.add_ground());
                self.push(Step::Calculate { operator, slot, operands, result });
                self.unify(&Pattern::Var(named), &Pattern::Var(result));
            }
            _ => {}
        }
    }

    /// A variable that stands for a pattern.
    pub fn name(&mut self, pattern: &Pattern) -> VarId {
        if let Pattern::Var(id) = pattern {
            return self.store.resolve(*id);
        }
        let id = self.store.add(Status::Defined(pattern.clone()));
        self.note_parts(id, pattern);
        id
    }

    fn note_parts(&mut self, id: VarId, pattern: &Pattern) {
        let unnamed = pattern.leaves_fields_out().then(|| self.store.add(Status::Value));
        self.store.set_parts(id, pattern.vars().into_iter().chain(unnamed).collect());
    }

    /// The word of a term that has to be ground.
    pub fn input(&mut self, pattern: &Pattern) -> VarId {
        let id = self.name(pattern);
        self.waits |= self.store.reach([id]).iter().any(|&part| self.store.is_free(part));
        let (is_open, id) = (!self.store.is_ground(id), self.expose(id));
        self.may_wait |= is_open;
        self.steps.extend(is_open.then_some(Step::Follow(id)));
        id
    }

    /// Gives a variable a word, and returns the variable that has it.
    pub fn word(&mut self, id: VarId) -> VarId {
        let id = self.store.resolve(id);
        match self.store.status(id).clone() {
            Status::Unset => {
                self.store.set(id, Status::Hole);
                self.push(Step::Fresh(id));
            }
            Status::Defined(pattern) => self.build(id, &pattern),
            Status::Hole | Status::Value | Status::Alias(_) => {}
        }
        id
    }

    fn build(&mut self, id: VarId, pattern: &Pattern) {
        let pattern = self.with_parts_built(pattern);
        let (unset, set): (Vec<VarId>, Vec<VarId>) =
            pattern.vars().into_iter().partition(|&id| self.store.is_unset(id));
        self.store.set(id, Status::Value);
        self.note_parts(id, &pattern);
        self.general(Matcher::new(set), id, pattern);
        unset.into_iter().for_each(|id| self.store.set(id, Status::Hole));
    }

    fn with_parts_built(&mut self, pattern: &Pattern) -> Pattern {
        pattern.renamed(&mut |id| if self.store.is_unset(id) { self.store.resolve(id) } else { self.word(id) })
    }

    fn general(&mut self, mut matcher: Matcher, id: VarId, pattern: Pattern) {
        matcher.op(&Op::Unify(Pattern::Var(id), pattern, None));
        self.steps.extend(matcher.steps.into_iter().map(Step::General));
    }

    /// As `word`, for a term that is about to be looked at. The holes in it are then no longer free.
    pub fn expose(&mut self, id: VarId) -> VarId {
        let id = self.word(id);
        let reach = self.store.reach([id]);
        let (due, later): (Vec<VarId>, _) =
            std::mem::take(&mut self.fills).into_iter().partition(|it| reach.contains(it));
        self.fills = later;
        self.binds |= !due.is_empty();
        due.into_iter().for_each(|hole| self.fill(hole));
        for part in self.store.reach([id]) {
            if self.store.is_hole(part) {
                self.store.set(part, Status::Value);
            }
        }
        id
    }

    fn fill(&mut self, hole: VarId) {
        let value = self.word(hole);
        self.push(Step::Fill { hole, value });
    }

    /// Makes the bindings that were put off, and builds those of `kept` that stand for terms.
    pub fn write(&mut self, kept: impl IntoIterator<Item = VarId>) {
        std::mem::take(&mut self.fills).into_iter().for_each(|hole| self.fill(hole));
        for id in kept {
            if !self.store.is_unset(id) {
                self.word(id);
            }
        }
    }

    fn unify(&mut self, a: &Pattern, b: &Pattern) {
        let (a, b) = (self.name(a), self.name(b));
        // Of two free variables, the one without a word gives way.
        let orders = if self.store.is_unset(b) { [(b, a), (a, b)] } else { [(a, b), (b, a)] };
        let can_bind =
            |&(var, value): &(VarId, VarId)| self.store.is_free(var) && !self.store.reach([value]).contains(&var);
        match orders.into_iter().find(can_bind) {
            _ if a == b => {}
            Some((var, value)) => {
                self.fills.extend(self.store.is_hole(var).then_some(var));
                self.store.set(var, Status::Alias(value));
            }
            None => self.match_terms(a, b),
        }
    }

    /// Neither can simply be bound to the other.
    fn match_terms(&mut self, a: VarId, b: VarId) {
        let is_built = |id: VarId| !matches!(self.store.status(id), Status::Defined(_));
        let (term, other) = if is_built(a) || !is_built(b) { (a, b) } else { (b, a) };
        let term = self.expose(term);
        let is_ground = self.store.is_ground(term);
        match self.store.status(other).clone() {
            Status::Defined(pattern) => {
                // From here on it is the term that it has matched.
                self.store.set(other, Status::Alias(term));
                if is_ground { self.read(term, &pattern) } else { self.read_or_write(term, &pattern) }
            }
            _ if is_ground && self.store.is_ground(other) => self.compare(term, other),
            _ => self.read_or_write(term, &Pattern::Var(other)),
        }
    }

    fn compare(&mut self, term: VarId, other: VarId) {
        let terms = [term, self.expose(other)];
        self.push(Step::Equal { terms, is_wanted: true });
    }

    /// Returns the argument whose key is the term's, if there is one.
    pub fn require_bound(&mut self, term: VarId) -> Option<usize> {
        *self.bound.entry(term).or_insert_with(|| {
            self.steps.push(Step::Bound(term));
            None
        })
    }

    /// Takes a ground term apart.
    fn read(&mut self, term: VarId, pattern: &Pattern) {
        self.has_read = true;
        let key = self.require_bound(term);
        let is_literal = |scalar: &Scalar| scalar.is_word() || matches!(scalar, Scalar::Symbol(_) | Scalar::String(..));
        let is_bulky = pattern.vars().is_empty() && !pattern.leaves_fields_out() && size(pattern) > MAX_READ_SIZE;
        match (pattern, Shape::of(pattern)) {
            (Pattern::Scalar(scalar), _) if is_literal(scalar) => self.push(Step::Is(term, scalar.clone())),
            (_, Some((shape, children))) if !is_bulky => {
                let parts: Vec<(Offset, VarId)> =
                    children.iter().map(|(at, _)| (at.clone(), self.store.add_ground())).collect();
                self.push(Step::Split { term, key, shape, parts: parts.clone() });
                for ((_, part), (_, child)) in parts.into_iter().zip(children) {
                    self.unify(&Pattern::Var(part), &child);
                }
            }
            _ => {
                let other = self.name(pattern);
                self.compare(term, other);
            }
        }
    }

    /// Unifies as the general code does.
    fn read_or_write(&mut self, term: VarId, pattern: &Pattern) {
        if !std::mem::replace(&mut self.is_unwatched, true) {
            self.push(Step::Unwatched);
        }
        // A hole gets its value through a new variable, so that it stays out of sight.
        let mut stand_ins = Vec::new();
        let pattern = pattern.renamed(&mut |id| match self.store.status(id) {
            Status::Unset => self.store.resolve(id),
            Status::Hole => {
                stand_ins.push((id, self.store.add(Status::Unset)));
                stand_ins[stand_ins.len() - 1].1
            }
            _ => self.expose(id),
        });
        let vars = pattern.vars();
        let set: BTreeSet<VarId> = vars.iter().copied().filter(|&id| !self.store.is_unset(id)).chain([term]).collect();
        let mut matcher = Matcher::new(set);
        matcher.has_matched = std::mem::replace(&mut self.has_read, true);
        let is_complete = !pattern.leaves_fields_out();
        self.general(matcher, term, pattern);
        self.binds = true;
        vars.iter().for_each(|&id| self.store.set(id, Status::Value));
        if self.store.is_ground(term) {
            vars.iter().for_each(|&id| self.store.make_ground(id));
        } else if is_complete && vars.iter().all(|&id| self.store.is_ground(id)) {
            self.store.make_ground(term);
        } else if is_complete && !self.store.has_parts(term) && !self.store.reach(vars.clone()).contains(&term) {
            self.store.set_parts(term, vars);
        }
        stand_ins.into_iter().for_each(|(hole, value)| self.unify(&Pattern::Var(hole), &Pattern::Var(value)));
    }
}
