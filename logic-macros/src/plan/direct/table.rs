//! The versions of a block's procedures: planning each until what its callers assume of it is true.

use std::collections::{BTreeMap, BTreeSet};

use super::planner::Planner;
use super::program::Program;
use super::{budget, roots};
use crate::plan::version::{Address, Version, VersionId};
use crate::plan::{Form, Relation};

/// Past this many modes of one procedure, a call uses the version that assumes nothing.
const MAX_MODES: usize = 5;

/// What is known of an argument when a call is made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Given {
    Ground,
    Free,
    Open,
}

/// What callers assume. It begins by claiming all that it can, and is only ever weakened.
#[derive(Clone, PartialEq)]
pub(super) struct Summary {
    pub searches: bool,
    /// It would always hand over, so it gets no code.
    pub is_unfit: bool,
    /// It tests a term that may not be ground.
    pub may_wait: bool,
    /// The arguments that may not be ground afterwards.
    pub open: BTreeSet<usize>,
    /// The free arguments that need a variable on the heap.
    pub holes: BTreeSet<usize>,
}

pub(super) struct Entry {
    pub address: Address,
    pub given: Vec<Given>,
    pub summary: Summary,
    callers: BTreeSet<VersionId>,
    callees: BTreeSet<VersionId>,
    version: Option<Version>,
}

pub(super) struct Table<'p> {
    pub program: Program<'p>,
    pub entries: Vec<Entry>,
    by_address: BTreeMap<Address, Vec<VersionId>>,
    due: BTreeSet<VersionId>,
    /// How many rules have been planned, as a measure of the time taken.
    pub work: usize,
    /// How many the block may have.
    allowance: usize,
}

impl<'p> Table<'p> {
    pub fn versions_of(&self, address: Address) -> &[VersionId] {
        self.by_address.get(&address).map_or(&[], Vec::as_slice)
    }

    /// The version for a call. It may be for a mode that assumes less.
    pub fn enter(&mut self, address: Address, mut given: Vec<Given>) -> VersionId {
        let find =
            |given: &[Given]| self.versions_of(address).iter().copied().find(|&id| self.entries[id].given == given);
        if find(&given).is_none() && self.versions_of(address).len() >= MAX_MODES {
            given.fill(Given::Open);
        }
        if let Some(id) = find(&given) {
            return id;
        }
        let (id, (open, holes, callers, callees)) = (self.entries.len(), Default::default());
        let summary = Summary { searches: false, is_unfit: false, may_wait: false, open, holes };
        self.entries.push(Entry { address, given, summary, callers, callees, version: None });
        self.by_address.entry(address).or_default().push(id);
        self.due.insert(id);
        id
    }

    /// Plans all that is due, callees first.
    pub fn settle(&mut self) {
        while let Some(id) = self.due.pop_last() {
            let (version, summary, callees) = Planner::plan(self, id);
            for &callee in &callees {
                self.entries[callee].callers.insert(id);
            }
            let entry = &mut self.entries[id];
            (entry.version, entry.callees) = (Some(version), callees);
            if entry.summary != summary {
                entry.summary = summary;
                self.due.extend(entry.callers.iter().chain([&id]));
            }
        }
    }

    /// Whether there is time left to try guesses out.
    pub fn may_probe(&self) -> bool {
        self.work <= 3 * self.allowance
    }

    /// The summary of a mode, with nothing kept of working it out.
    pub fn probe(&mut self, address: Address, given: Vec<Given>) -> Summary {
        let (count, id) = (self.entries.len(), self.enter(address, given));
        self.settle();
        let summary = self.entries[id].summary.clone();
        for entry in self.entries.split_off(count) {
            self.by_address.entry(entry.address).or_default().retain(|&id| id < count);
        }
        self.entries.iter_mut().for_each(|entry| drop(entry.callers.split_off(&count)));
        summary
    }

    /// The versions that `roots` lead to, and that are not `known`. An early plan may have asked for others.
    fn reached(&self, roots: impl IntoIterator<Item = VersionId>, known: &BTreeSet<VersionId>) -> BTreeSet<VersionId> {
        let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(roots));
        while let Some(id) = pending.pop() {
            if !known.contains(&id) && reached.insert(id) {
                pending.extend(&self.entries[id].callees);
            }
        }
        reached
    }

    /// The rules in a version's code.
    fn size(&self, id: VersionId) -> usize {
        self.entries[id].version.as_ref().map_or(0, |version| version.size)
    }

    /// Whether more has been planned than can be kept.
    pub fn is_full(&self) -> bool {
        (0..self.entries.len()).map(|id| self.size(id)).sum::<usize>() > self.allowance
    }

    /// Of those, the ones that general code can enter, with what they call. The innermost are chosen first.
    fn chosen(&self, roots: Vec<VersionId>) -> BTreeSet<VersionId> {
        let is_entered =
            |entry: &Entry| !entry.summary.is_unfit && entry.version.as_ref().is_some_and(|it| !it.is_leaf);
        let (mut chosen, mut left) = (BTreeSet::new(), self.allowance);
        for id in self.reached(roots, &chosen).into_iter().rev().filter(|&id| is_entered(&self.entries[id])) {
            let added = self.reached([id], &chosen);
            if let Some(rest) = left.checked_sub(added.iter().map(|&id| self.size(id)).sum()) {
                left = rest;
                chosen.extend(added);
            }
        }
        chosen
    }
}

/// Gives the units of a block their direct code.
pub fn add_to(relations: &mut [Relation<'_>]) {
    let (entries, by_address, due) = Default::default();
    let program = Program(relations);
    let allowance = budget::allowance(program);
    let mut table = Table { program, entries, by_address, due, work: 0, allowance };
    let roots = roots::enter(&mut table, &budget::affordable(program, allowance));
    let (chosen, mut entries) = (table.chosen(roots), table.entries);
    let is_generator = |&id: &VersionId| entries[id].version.as_ref().is_some_and(|version| version.is_generator);
    let generators: BTreeSet<VersionId> = chosen.iter().copied().filter(is_generator).collect();
    for id in chosen {
        let Entry { address, version, .. } = &mut entries[id];
        for rest in version.iter_mut().flat_map(|version| &mut version.rests) {
            rest.is_inlined = rest.search.is_some_and(|search| generators.contains(&search));
        }
        if let Form::Code(unit) = &mut relations[address.relation].parts[address.part].form {
            unit.versions.extend(version.take());
        }
    }
}
