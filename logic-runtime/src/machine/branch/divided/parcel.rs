//! Queries and branches in a form that can be sent to another thread.

use std::any::Any;
use std::rc::Rc;

use super::{Divided, Queued, SpareTables};
use crate::budget::Budget;
use crate::heap::Word;
use crate::heap::flat::Flat;
use crate::heap::flat::foreign::Foreign;
use crate::machine::Machine;
use crate::machine::assume::Assumptions;
use crate::machine::branch::fork::Parked;
use crate::machine::branch::thread::InPlace;
use crate::machine::branch::versions::{VersionId, Versions};
use crate::machine::code::Next;
use crate::machine::constraint::Constraints;
use crate::machine::control::{Call, FAILED};
use crate::machine::query::{Body, Purpose, Query, SharedBody};
use crate::machine::scan::Completed;
use crate::machine::suspend::Suspensions;
use crate::rows::facts::Facts;
use crate::rows::segment::Segment;
use crate::site::Site;

/// What other threads need of a query.
pub(crate) struct SharedQuery {
    code: Next,
    body: SharedBody,
    facts: Option<Facts>,
}

/// Some branches, in order, with the heap that they share.
pub(crate) struct Parcel {
    /// Each says whether it is the rest of a choice.
    branches: Vec<(Call, Option<VersionId>, bool)>,
    cells: Vec<Word>,
    hosts: Vec<Host>,
    versions: Versions,
    parameters: Word,
    identity: Word,
    has_watched: bool,
    has_remembered: bool,
    suspensions: Suspensions,
    constraints: Constraints,
    assumptions: Option<Box<Assumptions>>,
}

enum Host {
    Value(Foreign),
    /// With the relations that it read.
    Table(Segment, Vec<u32>),
}

impl SharedQuery {
    /// `None` if the query must stay on its thread. The parts of a proof cannot be sent.
    pub(crate) fn of(query: &Query) -> Option<Self> {
        let Body::Shared(body) = &query.body else { return None };
        (query.purpose == Purpose::Answers).then(|| Self {
            code: query.code,
            body: body.clone(),
            facts: query.facts.clone(),
        })
    }

    pub(crate) fn site(&self) -> Option<&'static Site> {
        self.code.site
    }

    /// A query that only goes on with branches, and reads no answer.
    pub(crate) fn for_this_thread(&self) -> Rc<Query> {
        let (code, body, facts) = (self.code, Body::Shared(self.body.clone()), self.facts.clone());
        let read = |_: &mut crate::value::decode::Reader<'_>, _, _| Ok(Box::new(()) as Box<dyn Any>);
        Rc::new(Query { code, body, captured: Flat::default(), parameters: 0, facts, purpose: Purpose::Answers, read })
    }
}

impl Host {
    fn of(host: &Rc<dyn Any>) -> Self {
        match host.downcast_ref::<Completed>() {
            Some(table) => Self::Table(table.rows.clone(), table.reads.clone()),
            None => Self::Value(host.downcast_ref::<Foreign>().expect("only observers host anything else").clone()),
        }
    }

    fn unpack(self) -> Rc<dyn Any> {
        match self {
            Self::Value(value) => Rc::new(value),
            Self::Table(rows, reads) => Rc::new(Completed { rows, proofs: Vec::new(), reads, _lease: None }),
        }
    }
}

impl Parcel {
    pub(crate) fn bytes(&self) -> usize {
        let assumptions = self.assumptions.as_ref().map_or(0, |assumptions| assumptions.bytes());
        size_of_val(&self.branches[..])
            + size_of_val(&self.cells[..])
            + size_of_val(&self.hosts[..])
            + self.versions.bytes()
            + assumptions
    }

    pub(crate) fn branch_count(&self) -> usize {
        self.branches.len()
    }

    pub(crate) fn unpack(self, query: &Rc<Query>, budget: &Rc<Budget>, tables: SpareTables) -> Divided {
        let mut divided = Divided::new(InPlace::without_arguments(query, budget));
        let machine = divided.place.machine.get();
        machine.heap.cells.free_from(0);
        machine.heap.cells.push_all(&self.cells);
        machine.heap.hosts = self.hosts.into_iter().map(Host::unpack).collect();
        (machine.heap.has_watched, machine.heap.has_remembered) = (self.has_watched, self.has_remembered);
        (machine.cont, machine.env, machine.floor) = (Word::NIL, Word::NIL, self.cells.len());
        (machine.branches.versions, machine.tables) = (self.versions, tables.0);
        let session = &mut machine.session;
        (session.suspensions, session.constraints) = (self.suspensions, self.constraints);
        (session.answer, session.assumptions) = (Some(self.parameters), self.assumptions);
        machine.adopt_identity(self.identity);
        for (call, version, is_rest) in self.branches {
            let id = machine.branches.insert(Parked::bare(call, version));
            divided.queue.push_back(if is_rest { Queued::Rest(id) } else { Queued::Branch(id) });
        }
        machine.reset_thresholds();
        divided
    }
}

impl InPlace {
    /// A machine for `query` that has nothing to run.
    pub(super) fn without_arguments(query: &Rc<Query>, budget: &Rc<Budget>) -> Self {
        let mut machine = crate::machine::pool::Pooled::new();
        machine.get().prepare(query, budget, None, crate::machine::Branching::InPlace);
        Self { machine, next: &FAILED }
    }
}

impl Machine {
    /// Moves some of the branches out. All are parked.
    pub(super) fn pack_branches(&mut self, given: &[Queued]) -> Parcel {
        let (mut versions, mut branches) = (self.branches.versions.clone(), Vec::new());
        for (id, queued) in given.iter().filter_map(|queued| Some((queued.branch()?, queued))) {
            let parked = self.branches.slots[id as usize].1.as_ref();
            branches.extend(parked.map(|parked| (parked.call, parked.version, matches!(queued, Queued::Rest(_)))));
            self.branches.release(id);
        }
        let kept = self.branches.slots.iter().filter_map(|slot| slot.1.as_ref()?.version);
        kept.for_each(|version| versions.release(version));
        Parcel {
            branches,
            cells: self.heap.cells.to_vec(),
            hosts: self.heap.hosts.iter().map(Host::of).collect(),
            versions,
            parameters: self.parameters(),
            identity: self.identity(),
            has_watched: self.heap.has_watched,
            has_remembered: self.heap.has_remembered,
            suspensions: self.session.suspensions.clone(),
            constraints: self.session.constraints.clone(),
            assumptions: self.session.assumptions.as_ref().map(|assumptions| Box::new(assumptions.for_copy())),
        }
    }
}
