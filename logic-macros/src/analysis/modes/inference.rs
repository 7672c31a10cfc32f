//! The modes that are reached from those asked for, each with its summary.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::calls::Calls;
use super::claim::{Claim, Summary};
use super::mode::{Callable, ClosureId, Given, Mode, ModeId};
use crate::hir::{Block, Call, Clause, Lambda, ProcedureId};
use crate::syntax;

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub source: &'a syntax::Term,
    pub code: Code<'a>,
}

#[derive(Clone, Copy)]
pub enum Code<'a> {
    /// With the clause and the procedure that it is written in.
    Lambda(&'a Lambda<'a>, &'a Clause<'a>, ProcedureId),
    Partial(&'a Call<'a>),
}

/// Which calls into other blocks are supposed to make all their arguments ground. The macro cannot
/// see their modes, so it proves a promise under each supposition, and rustc looks for one that is true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    All,
    /// Those in which each argument is ground or fresh.
    PlainCalls,
    /// Nor are the rows of the block's own `facts` supposed to be ground.
    None,
}

struct Entry<'a> {
    mode: Mode,
    summary: Summary<'a>,
    callers: BTreeSet<ModeId>,
    is_due: bool,
}

pub struct Inference<'a> {
    pub block: &'a Block<'a>,
    pub calls: Rc<Calls<'a>>,
    pub trust: Trust,
    entries: Vec<Entry<'a>>,
    ids: HashMap<Mode, ModeId>,
    /// How many modes each callee has.
    counts: HashMap<Callable, usize>,
    due: Vec<ModeId>,
    closures: Vec<Closure<'a>>,
    closure_ids: HashMap<*const syntax::Term, ClosureId>,
}

/// A procedure has up to 3ⁿ modes for n arguments. Past this many, less is remembered of a call.
const MAX_MODES: usize = 64;

impl<'a> Inference<'a> {
    pub fn new(block: &'a Block<'a>, calls: Rc<Calls<'a>>, trust: Trust) -> Self {
        let (entries, ids, counts, due, closures, closure_ids) = Default::default();
        Self { block, calls, trust, entries, ids, counts, due, closures, closure_ids }
    }

    /// How many modes there are. They are numbered as they are entered.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Takes a mode whose summary may claim too much.
    pub fn next_due(&mut self) -> Option<ModeId> {
        self.due.pop().inspect(|&id| self.entries[id].is_due = false)
    }

    /// Gives up the `wanted` claims that a newer summary does not make. The callers are then due.
    pub fn weaken(&mut self, id: ModeId, newer: Summary<'a>, wanted: fn(Claim) -> bool) {
        if self.entries[id].summary.weaken(newer, wanted) {
            self.entries[id].callers.clone().into_iter().for_each(|caller| self.make_due(caller));
        }
    }

    pub fn mode(&self, id: ModeId) -> &Mode {
        &self.entries[id].mode
    }

    pub fn summary(&self, id: ModeId) -> &Summary<'a> {
        &self.entries[id].summary
    }

    pub fn known(&self, mode: &Mode) -> Option<&Summary<'a>> {
        self.ids.get(mode).map(|&id| self.summary(id))
    }

    /// The mode for a call that `caller` makes. That is looked at again whenever this one's summary changes.
    pub fn called(&mut self, caller: ModeId, mut mode: Mode) -> ModeId {
        if !self.ids.contains_key(&mode) && self.counts.get(&mode.callee) >= Some(&MAX_MODES) {
            mode.args.fill(Given::Unknown);
        }
        let id = self.enter(mode);
        self.entries[id].callers.insert(caller);
        id
    }

    pub fn enter(&mut self, mode: Mode) -> ModeId {
        if let Some(&id) = self.ids.get(&mode) {
            return id;
        }
        let id = self.entries.len();
        *self.counts.entry(mode.callee).or_default() += 1;
        self.ids.insert(mode.clone(), id);
        self.entries.push(Entry { mode, summary: Summary::default(), callers: BTreeSet::new(), is_due: false });
        self.make_due(id);
        id
    }

    pub fn make_due(&mut self, id: ModeId) {
        if !std::mem::replace(&mut self.entries[id].is_due, true) {
            self.due.push(id);
        }
    }

    pub fn closure(&self, id: ClosureId) -> Closure<'a> {
        self.closures[id]
    }

    pub fn closure_id(&mut self, closure: Closure<'a>) -> ClosureId {
        *self.closure_ids.entry(closure.source).or_insert_with(|| {
            self.closures.push(closure);
            self.closures.len() - 1
        })
    }
}
