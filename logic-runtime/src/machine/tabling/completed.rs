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
    pub(super) fn complete(&mut self, leader: usize) -> Rc<Completed> {
        let Tables { complete, filling } = &mut self.tables;
        filling.leaders.pop();
        filling.cuts.truncate(filling.fills[leader].older_cuts);
        loop {
            let Fill { call, mut rows, proofs, mut lease, overhead, .. } =
                filling.fills.remove(filling.fills.len() - 1);
            let order = rows.sort();
            let proofs: Vec<_> = order.iter().filter_map(|&row| proofs.get(row as usize).cloned()).collect();
            lease.set(rows.bytes() + overhead);
            let source = Rc::new(Completed { rows: Segment::new(rows), proofs, _lease: lease });
            filling.by_call.remove(&call);
            complete.insert(call, source.clone());
            if filling.fills.len() == leader {
                if leader == 0 {
                    *filling = Filling::default();
                }
                return source;
            }
        }
    }
}
