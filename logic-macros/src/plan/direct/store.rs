//! What is known of the variables at one point of a function.

use std::collections::BTreeSet;

use crate::plan::pattern::Pattern;
use crate::syntax::VarId;

#[derive(Clone)]
pub(super) enum Status {
    /// Free, and has no word.
    Unset,
    /// Free, and on the heap. It is in no term that has been looked at or passed on.
    Hole,
    /// It stands for this term, which is built when it is needed.
    Defined(Pattern),
    /// It has a word, which may be any term.
    Value,
    Alias(VarId),
}

#[derive(Clone)]
struct Variable {
    status: Status,
    is_ground: bool,
    /// The variables of its term, if that is known. No variable is among its own parts.
    parts: Option<Vec<VarId>>,
}

#[derive(Clone, Default)]
pub(super) struct Store(Vec<Variable>);

impl Store {
    pub fn add(&mut self, status: Status) -> VarId {
        self.0.push(Variable { status, is_ground: false, parts: None });
        self.0.len() - 1
    }

    pub fn add_ground(&mut self) -> VarId {
        self.0.push(Variable { status: Status::Value, is_ground: true, parts: None });
        self.0.len() - 1
    }

    /// The variable that this one has been made an alias of.
    pub fn resolve(&self, mut id: VarId) -> VarId {
        while let Status::Alias(other) = self.0[id].status {
            id = other;
        }
        id
    }

    pub fn status(&self, id: VarId) -> &Status {
        &self.0[self.resolve(id)].status
    }

    pub fn set(&mut self, id: VarId, status: Status) {
        let id = self.resolve(id);
        self.0[id].status = status;
    }

    pub fn set_parts(&mut self, id: VarId, parts: Vec<VarId>) {
        let id = self.resolve(id);
        self.0[id].parts = Some(parts);
    }

    pub fn has_parts(&self, id: VarId) -> bool {
        self.0[self.resolve(id)].parts.is_some()
    }

    pub fn is_unset(&self, id: VarId) -> bool {
        matches!(self.status(id), Status::Unset)
    }

    pub fn is_hole(&self, id: VarId) -> bool {
        matches!(self.status(id), Status::Hole)
    }

    pub fn is_free(&self, id: VarId) -> bool {
        self.is_unset(id) || self.is_hole(id)
    }

    /// These variables and all that are in their terms, aliases too.
    pub fn reach(&self, ids: impl IntoIterator<Item = VarId>) -> BTreeSet<VarId> {
        self.reach_through(ids, |_| true)
    }

    fn reach_through(&self, ids: impl IntoIterator<Item = VarId>, enters: fn(&Variable) -> bool) -> BTreeSet<VarId> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(ids));
        while let Some(id) = pending.pop() {
            match &self.0[id] {
                _ if !found.insert(id) => {}
                Variable { status: Status::Alias(other), .. } => pending.push(*other),
                variable => pending.extend(variable.parts.iter().flatten().filter(|_| enters(variable))),
            }
        }
        found
    }

    pub fn is_ground(&self, id: VarId) -> bool {
        let is_settled = |it: &Variable| it.is_ground || it.parts.is_some() || matches!(it.status, Status::Alias(_));
        self.0[id].is_ground || self.reach_through([id], |it| !it.is_ground).iter().all(|&id| is_settled(&self.0[id]))
    }

    /// None of its parts may be free.
    pub fn make_ground(&mut self, id: VarId) {
        self.reach([id]).into_iter().for_each(|id| self.0[id].is_ground = true);
    }
}
