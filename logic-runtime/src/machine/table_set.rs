//! The completed tables of a branch.
//!
//! A fork inherits them but shares no later ones. So a branch's cost depends on its own path
//! alone, which `Bfs` needs for its order and `Iddfs` to recognise the answers it has given.

use std::rc::Rc;

use hashbrown::HashMap;

use super::scan::Source;
use crate::heap::flat::Flat;

/// A persistent map. Each layer is at most half the size of the one below, so there are few.
#[derive(Clone, Default)]
pub(super) struct TableSet(Option<Rc<Layer>>);

#[derive(Clone, Default)]
struct Layer {
    tables: HashMap<Rc<Flat>, Rc<Source>>,
    below: TableSet,
}

impl TableSet {
    pub(super) fn get(&self, call: &Flat) -> Option<&Rc<Source>> {
        std::iter::successors(self.0.as_deref(), |layer| layer.below.0.as_deref())
            .find_map(|layer| layer.tables.get(call))
    }

    pub(super) fn insert(&mut self, call: Rc<Flat>, table: Rc<Source>) {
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
