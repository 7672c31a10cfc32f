//! What is missing from a large domain: intervals that do not touch, in a treap on the heap.
//!
//! A tree is `Word::NIL` or a node. It is changed in place, through the trail.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::wide::{Interval, Wide};
use crate::heap::{Heap, Word};

/// The cells of a node after its header and its two ends.
const LEFT: usize = 3;
const RIGHT: usize = 4;
const PRIORITY: usize = 5;

fn gap_of(heap: &Heap, node: Word) -> Interval {
    let [_, low, high] = heap.parts(node);
    Interval::new(Wide::load(heap, low), Wide::load(heap, high))
}

fn child(heap: &Heap, node: Word, side: usize) -> Word {
    heap.cells[node.address() + side]
}

/// The gap that `value` is in.
pub(super) fn find(heap: &Heap, mut tree: Word, value: Wide) -> Option<Interval> {
    while tree.is_structure() {
        let gap = gap_of(heap, tree);
        if gap.has(value) {
            return Some(gap);
        }
        tree = child(heap, tree, if value < gap.low { LEFT } else { RIGHT });
    }
    None
}

/// The gaps inside `values`, ascending. None holds an end of that.
pub(super) fn inside(heap: &Heap, mut tree: Word, values: Interval) -> impl Iterator<Item = Interval> {
    let mut later = Vec::new();
    std::iter::from_fn(move || {
        while tree.is_structure() {
            let is_below = gap_of(heap, tree).high < values.low;
            later.extend((!is_below).then_some(tree));
            tree = child(heap, tree, if is_below { RIGHT } else { LEFT });
        }
        let node = later.pop()?;
        tree = child(heap, node, RIGHT);
        Some(gap_of(heap, node)).filter(|gap| gap.low <= values.high)
    })
}

/// Adds `gap` to the tree in the cell `root`, in place of those that it touches. False if it was there.
pub(super) fn insert(heap: &mut Heap, root: usize, gap: Interval) -> bool {
    let tree = heap.cells[root];
    if find(heap, tree, gap.low).is_some_and(|old| old.covers(gap)) {
        return false;
    }
    let neighbours = [gap.low - Wide::ONE, gap.high + Wide::ONE].map(|value| find(heap, tree, value));
    let gap = Interval::hull(neighbours.into_iter().flatten().chain([gap]));
    let priority = Word::index(FixedState::default().hash_one(gap.low.magnitude()) as u32 as usize);
    let [low, high] = [gap.low, gap.high].map(|end| end.store(heap));
    let node = heap.record(&[low, high, Word::NIL, Word::NIL, priority]);

    // The new node's own cells serve to hold the halves of each split.
    let [before, rest] = split(heap, tree, node, |old| old.high < gap.low);
    let [_, after] = split(heap, rest, node, |old| old.low <= gap.high);
    heap.cells[node.address() + LEFT] = Word::NIL;
    heap.cells[node.address() + RIGHT] = Word::NIL;
    join(heap, root, before, node);
    join(heap, root, heap.cells[root], after);
    true
}

/// Changes a link, if it differs.
fn relink(heap: &mut Heap, cell: usize, tree: Word) {
    if heap.cells[cell] != tree {
        heap.set(cell, tree);
    }
}

/// The gaps that `go_first`, and the others.
fn split(heap: &mut Heap, mut tree: Word, holder: Word, goes_first: impl Fn(Interval) -> bool) -> [Word; 2] {
    // The cells in which each half goes on.
    let mut ends = [holder.address() + LEFT, holder.address() + RIGHT];
    while tree.is_structure() {
        let (half, side) = if goes_first(gap_of(heap, tree)) { (0, RIGHT) } else { (1, LEFT) };
        relink(heap, ends[half], tree);
        ends[half] = tree.address() + side;
        tree = child(heap, tree, side);
    }
    ends.into_iter().for_each(|end| relink(heap, end, Word::NIL));
    [LEFT, RIGHT].map(|side| child(heap, holder, side))
}

/// Puts one tree in `cell`, of all in `first` and then all in `second`.
fn join(heap: &mut Heap, mut cell: usize, mut first: Word, mut second: Word) {
    while first.is_structure() && second.is_structure() {
        let first_is_above = child(heap, first, PRIORITY) >= child(heap, second, PRIORITY);
        let (top, side) = if first_is_above { (&mut first, RIGHT) } else { (&mut second, LEFT) };
        relink(heap, cell, *top);
        cell = top.address() + side;
        *top = heap.cells[cell];
    }
    relink(heap, cell, if first.is_structure() { first } else { second });
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_tree_has_the_values_that_were_added_and_can_be_undone() {
        let heap = &mut Heap::default();
        let root = heap.record(&[Word::NIL]).address() + 1;
        let values = |heap: &Heap| {
            let gaps = Vec::from_iter(inside(heap, heap.cells[root], Interval::new((-1).into(), 4000.into())));
            assert!(gaps.windows(2).all(|pair| pair[0].high + Wide::ONE < pair[1].low), "{gaps:?}");
            Vec::from_iter(gaps.iter().flat_map(|gap| gap.low.as_i64()..=gap.high.as_i64()))
        };
        let (mut model, mut history) = (BTreeSet::new(), Vec::new());
        for round in 0..600 {
            history.push((heap.trail.len(), Vec::from_iter(model.iter().copied())));
            heap.boundary = heap.top();
            let (low, more) = (round * round * 37 % 3001, if round % 50 == 0 { 90 } else { round % 4 });
            let added = (low..=low + more).filter(|&value| model.insert(value)).count();
            assert_eq!(insert(heap, root, Interval::new(low.into(), (low + more).into())), added > 0);
            assert!(values(heap).iter().eq(&model), "in round {round}");
        }
        assert!((0..3100).all(|value| find(heap, heap.cells[root], value.into()).is_some() == model.contains(&value)));
        for (mark, expected) in history.into_iter().rev() {
            heap.undo(mark);
            assert_eq!(values(heap), expected);
        }
    }
}
