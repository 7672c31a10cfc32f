//! The completed tables of a branch.
//!
//! A fork inherits them but shares no later ones. So a branch's cost depends on its own path
//! alone, which `Bfs` needs for its order and `Iddfs` to recognise the answers it has given.

use std::rc::Rc;

use hashbrown::HashMap;

use super::Tables;
use super::filling::{Fill, Filling};
use crate::heap::flat::Flat;
use crate::machine::Machine;
use crate::machine::scan::Completed;
use crate::rows::cache::CallPattern;
use crate::rows::segment::Segment;

/// A persistent map. Each layer is at most half the size of the one below, so there are few.
#[derive(Clone, Default)]
pub(in crate::machine) struct TableSet(Option<Rc<Layer>>);

#[derive(Clone, Default)]
struct Layer {
    tables: HashMap<Rc<Flat>, Rc<Completed>>,
    below: TableSet,
}

impl TableSet {
    pub(super) fn get(&self, call: &Flat) -> Option<&Rc<Completed>> {
        std::iter::successors(self.0.as_deref(), |layer| layer.below.0.as_deref())
            .find_map(|layer| layer.tables.get(call))
    }

    pub(super) fn insert(&mut self, call: Rc<Flat>, table: Rc<Completed>) {
        let mut top = match self.0.take().map(Rc::try_unwrap) {
            Some(Ok(own)) => own,
            Some(Err(shared)) => Layer { tables: HashMap::new(), below: Self(Some(shared)) },
            None => Layer::default(),
        };
        top.tables.insert(call, table);
        while let Some(below) = top.below.0.take_if(|below| below.tables.len() < 2 * top.tables.len()) {
            let mut below = Rc::unwrap_or_clone(below);
            below.tables.extend(top.tables);
            top = below;
        }
        self.0 = Some(Rc::new(top));
    }
}

impl Machine {
    /// Completes the group that `leader` leads, and returns the leader's table.
    ///
    /// If the leader is ground and was proved before the others were done, only those that are proved too are kept.
    pub(super) fn complete(&mut self, leader: usize) -> Rc<Completed> {
        let filling = &mut self.tables.filling;
        let is_cut_short = filling.next_due(leader).is_some();
        let reads = filling.reads.since(filling.fills[leader].began);
        filling.leaders.pop();
        filling.due.truncate(filling.due.iter().rposition(|&table| table < leader).map_or(0, |last| last + 1));
        filling.cuts.truncate(filling.fills[leader].older_cuts);
        loop {
            let filling = &mut self.tables.filling;
            let fill = filling.fills.remove(filling.fills.len() - 1);
            let is_leader = filling.fills.len() == leader;
            filling.by_call.remove(&fill.call);
            if is_cut_short && !fill.is_proved() {
                continue;
            }
            let (call, pattern, is_shared) = (fill.call.clone(), fill.pattern, fill.is_shared);
            let table = self.keep_table(call, pattern, is_shared, fill.finish(reads.clone()));
            if is_leader {
                if leader == 0 {
                    self.tables.filling = Filling::default();
                }
                return table;
            }
        }
    }

    /// Keeps a table for the branch, and in the store if it `is_shared`.
    pub(super) fn keep_table(
        &mut self,
        call: Rc<Flat>,
        pattern: Option<CallPattern>,
        is_shared: bool,
        table: Completed,
    ) -> Rc<Completed> {
        // A limit that was met may have cut a comparison or a copy short.
        if let Some(facts) = self.store().filter(|_| is_shared && self.fault.is_none()) {
            facts.share_table(&call, pattern, table.rows.clone(), &table.reads);
        }
        let (Tables { complete, patterns, .. }, table) = (&mut self.tables, Rc::new(table));
        patterns.extend(pattern.filter(|pattern| !patterns.contains(pattern)));
        complete.insert(call, table.clone());
        table
    }
}

impl Fill {
    fn finish(self, reads: Vec<u32>) -> Completed {
        let Self { mut rows, optima, mut proofs, mut lease, overhead, .. } = self;
        if let Some(optima) = optima {
            let mut numbers = 0..;
            proofs.retain(|_| numbers.next().is_some_and(|row| !optima.is_superseded(row)));
            optima.finish(&mut rows);
        }
        rows.sort_with(&mut proofs);
        lease.set(rows.bytes() + overhead);
        Completed { rows: Segment::new(rows), proofs, reads, _lease: Some(lease) }
    }
}
