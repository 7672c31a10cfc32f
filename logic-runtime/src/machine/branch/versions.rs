//! The bindings of all branches, as a tree of changes to the one heap.
//!
//! The heap shows one version at a time. Moving to another undoes the changes up to their common
//! ancestor and redoes those below it, so a fork copies nothing and neighbours are cheap to visit.

use crate::budget::buffer;
use crate::heap::collect::Tracer;
use crate::heap::{Change, Word};

pub(super) type VersionId = u32;
const NONE: VersionId = VersionId::MAX;

#[derive(Clone, Default)]
struct Version {
    parent: VersionId,
    /// Children, parked branches, and the machine if this is current.
    refs: u32,
    /// No branch outside this subtree can reach a cell from here up, so changes to those are
    /// not recorded.
    base: usize,
    /// On the path from the root to the current version.
    applied: bool,
    changes: Vec<Change>,
}

#[derive(Clone, Default)]
pub(super) struct Versions {
    nodes: Vec<Version>,
    free: Vec<VersionId>,
    current: VersionId,
    path: Vec<VersionId>,
    /// Over all versions.
    changes: usize,
}

/// Exchanges each cell with its other value.
#[inline]
pub(super) fn swap<'a>(cells: &mut [Word], changes: impl Iterator<Item = &'a mut Change>) {
    changes.for_each(|(address, other)| std::mem::swap(&mut cells[*address], other));
}

impl Versions {
    pub(super) fn reset(&mut self) {
        self.nodes.clear();
        self.free.clear();
        self.path.clear();
        self.nodes.push(Version { parent: NONE, refs: 1, applied: true, ..Version::default() });
        (self.current, self.changes) = (0, 0);
    }

    #[inline]
    fn node(&mut self, id: VersionId) -> &mut Version {
        &mut self.nodes[id as usize]
    }

    /// Makes the trail up to `mark` part of the current version, and returns a new reference to that.
    /// Cells from `floor` up were made since the running branch last shared anything.
    #[inline]
    pub(super) fn seal(&mut self, trail: &mut Vec<Change>, mark: usize, floor: usize) -> VersionId {
        if mark > 0 {
            if self.node(self.current).refs > 1 {
                let (parent, id) = (self.current, self.free.pop().unwrap_or(self.nodes.len() as VersionId));
                if id as usize == self.nodes.len() {
                    self.nodes.push(Version::default());
                }
                let node = self.node(id);
                (node.parent, node.refs, node.base, node.applied) = (parent, 1, floor, true);
                self.current = id;
            }
            let node = &mut self.nodes[self.current as usize];
            for &change in trail[..mark].iter().filter(|change| change.0 < node.base) {
                node.changes.push(change);
                self.changes += 1;
            }
            // The usual case is much cheaper by itself.
            if mark == trail.len() { trail.clear() } else { drop(trail.drain(..mark)) }
        }
        self.node(self.current).refs += 1;
        self.current
    }

    #[inline]
    pub(super) fn retain(&mut self, id: VersionId) {
        self.node(id).refs += 1;
    }

    #[inline]
    pub(super) fn release(&mut self, mut id: VersionId) {
        // The current path always has a reference, so this ends before the root.
        loop {
            self.node(id).refs -= 1;
            if self.node(id).refs > 0 {
                return;
            }
            id = self.recycle(id);
        }
    }

    /// Frees a version and returns its parent.
    #[inline]
    fn recycle(&mut self, id: VersionId) -> VersionId {
        let node = &mut self.nodes[id as usize];
        self.changes -= node.changes.len();
        node.changes.clear();
        if node.changes.capacity() > 8 {
            node.changes = Vec::new();
        }
        self.free.push(id);
        node.parent
    }

    /// Makes `target` current, using up a reference to it. The trail must be empty.
    #[inline]
    pub(super) fn switch(&mut self, cells: &mut [Word], target: VersionId) {
        let mut common = target;
        while !self.node(common).applied {
            self.path.push(common);
            common = self.node(common).parent;
        }
        // `dying` carries the machine's reference upwards, for as long as it is the last one.
        let (mut at, mut dying) = (self.current, true);
        while at != common {
            if dying {
                self.node(at).refs -= 1;
                dying = self.node(at).refs == 0;
            }
            if !dying {
                self.absorb_ancestors(at);
            }
            let node = self.node(at);
            swap(cells, node.changes.iter_mut().rev());
            node.applied = false;
            at = if dying { self.recycle(at) } else { node.parent };
        }
        self.node(common).refs -= u32::from(dying);
        while let Some(id) = self.path.pop() {
            let node = self.node(id);
            swap(cells, node.changes.iter_mut());
            node.applied = true;
        }
        self.current = target;
    }

    #[inline]
    fn has_only_one_child(&self, id: VersionId) -> bool {
        self.nodes.get(id as usize).is_some_and(|node| node.refs == 1)
    }

    /// Merges an applied version with the ancestors that lead only to it. Changes to cells made
    /// since then become permanent, so a long branch whose forks died stays cheap to leave.
    #[inline]
    fn absorb_ancestors(&mut self, id: VersionId) {
        if self.has_only_one_child(self.nodes[id as usize].parent) {
            self.merge(id);
        }
    }

    fn merge(&mut self, id: VersionId) {
        let (start, mut top) = (self.path.len(), id);
        while self.has_only_one_child(self.nodes[top as usize].parent) {
            self.path.push(top);
            top = self.node(top).parent;
        }
        let (mut changes, base) = (std::mem::take(&mut self.node(top).changes), self.node(top).base);
        self.changes -= changes.len();
        let parent = self.recycle(top);
        while self.path.len() > start {
            let next = self.path.remove(self.path.len() - 1);
            changes.extend(self.node(next).changes.iter().filter(|change| change.0 < base));
            if next != id {
                self.recycle(next);
            }
        }
        self.changes = self.changes + changes.len() - self.node(id).changes.len();
        let node = self.node(id);
        (node.parent, node.base, node.changes) = (parent, base, changes);
    }

    /// Merges what can be merged on the current path, which may never be left.
    pub(super) fn compress(&mut self) {
        let mut at = self.current;
        while at != NONE {
            self.absorb_ancestors(at);
            at = self.node(at).parent;
        }
    }

    pub(super) fn trace(&mut self, tracer: &mut impl Tracer) {
        for node in &mut self.nodes {
            tracer.position(&mut node.base);
            node.changes.iter_mut().for_each(|change| tracer.change(change));
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        // A vector of changes has room for four from the start.
        buffer(size_of_val(&self.nodes[..])) + (3 * self.nodes.len() + self.changes) * size_of::<Change>()
    }
}
