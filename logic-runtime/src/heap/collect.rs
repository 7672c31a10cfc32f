//! A sliding mark-and-compact collector.
//!
//! Cells keep their order, since an address is also an age: it decides what is trailed, which
//! goal wakes first, and whether a goal began inside a committed choice.

use super::{Change, Header, Heap, Word, flag};

/// Shown every reference into the heap from outside it: once to mark, and once to move.
pub(crate) trait Tracer {
    fn word(&mut self, word: &mut Word);
    fn change(&mut self, change: &mut Change);
    /// A position between cells, which keeps nothing alive.
    fn position(&mut self, position: &mut usize);
}

pub(crate) struct Marker<'a> {
    cells: &'a [Word],
    live: Vec<u64>,
    pending: Vec<usize>,
}

impl<'a> Marker<'a> {
    pub(crate) fn new(cells: &'a [Word]) -> Self {
        Self { cells, live: vec![0; cells.len() / 64 + 1], pending: Vec::new() }
    }

    /// True if the cell was not marked before.
    #[inline]
    fn mark(&mut self, address: usize) -> bool {
        let (bits, bit) = (&mut self.live[address / 64], 1 << (address % 64));
        let new = *bits & bit == 0;
        *bits |= bit;
        new
    }

    #[inline]
    fn reach_cell(&mut self, address: usize) {
        if self.mark(address) && self.cells[address].is_pointer() {
            self.pending.push(address);
        }
    }

    /// Marks what `word` refers to. `home` is the cell that holds it, or did.
    #[inline]
    fn reach(&mut self, word: Word, home: usize) {
        let at = word.address();
        if word.is_var() {
            // A variable's goals live only while it is unbound, in some branch.
            let size = if at == home && word.has(flag::WATCHED) { flag::WATCHED_CELLS } else { 1 };
            (at..at + size).for_each(|address| self.reach_cell(address));
        } else if word.is_list() {
            self.reach_cell(at + 1);
            self.reach_cell(at);
        } else if word.is_structure() && self.mark(at) {
            (at + 1..=at + self.cells[at].arity()).rev().for_each(|address| self.reach_cell(address));
        } else if word.is_blob() && self.mark(at) {
            for address in at + 1..=at + self.cells[at].blob_words() {
                self.mark(address);
            }
        }
    }

    fn drain(&mut self) {
        while let Some(address) = self.pending.pop() {
            self.reach(self.cells[address], address);
        }
    }

    pub(crate) fn finish(self) -> Mover {
        let mut total = 0;
        let count = |bits: &u64| {
            let before = total;
            total += bits.count_ones() as usize;
            before
        };
        Mover { before: self.live.iter().map(count).collect(), live: self.live, top: self.cells.len() }
    }
}

impl Tracer for Marker<'_> {
    fn word(&mut self, word: &mut Word) {
        self.reach(*word, usize::MAX);
        self.drain();
    }

    fn change(&mut self, &mut (address, other): &mut Change) {
        self.reach_cell(address);
        self.reach(other, address);
        self.drain();
    }

    fn position(&mut self, _: &mut usize) {}
}

/// Maps old addresses to new ones by counting the live cells below.
pub(crate) struct Mover {
    live: Vec<u64>,
    before: Vec<usize>,
    top: usize,
}

impl Mover {
    #[inline]
    fn address(&self, old: usize) -> usize {
        self.before[old / 64] + (self.live[old / 64] & ((1 << (old % 64)) - 1)).count_ones() as usize
    }

    #[inline]
    fn moved(&self, word: Word) -> Word {
        if word.is_pointer() { word.moved_to(self.address(word.address())) } else { word }
    }

    /// Slides the live cells down, and drops the Rust values that only dead cells held.
    pub(crate) fn compact(&self, heap: &mut Heap) {
        let old_hosts = std::mem::take(&mut heap.hosts);
        let (mut to, mut raw, mut host) = (0, 0, false);
        for (block, &bits) in self.live.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                let mut word = heap.cells[block * 64 + bits.trailing_zeros() as usize];
                bits &= bits - 1;
                if raw > 0 {
                    raw -= 1;
                    if host {
                        heap.hosts.push(old_hosts[word.0 as usize].clone());
                        word = Word(heap.hosts.len() as u64 - 1);
                    }
                } else if word.is_blob_header() {
                    (raw, host) = (word.blob_words(), word.kind() == Header::Host);
                } else {
                    word = self.moved(word);
                }
                heap.cells[to] = word;
                to += 1;
            }
        }
        heap.cells.free_from(to);
    }
}

impl Tracer for Mover {
    fn word(&mut self, word: &mut Word) {
        *word = self.moved(*word);
    }

    fn change(&mut self, change: &mut Change) {
        *change = (self.address(change.0), self.moved(change.1));
    }

    fn position(&mut self, position: &mut usize) {
        *position = self.address((*position).min(self.top));
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::heap::Text;
    use crate::heap::tests::{nested, pair, shape};

    /// Keeps what `roots` and the trail reach.
    fn collect(heap: &mut Heap, roots: &mut [Word]) {
        let (mut trail, mut boundary) = (std::mem::take(&mut heap.trail), heap.boundary);
        let mut trace = |tracer: &mut dyn Tracer| {
            roots.iter_mut().for_each(|root| tracer.word(root));
            trail.iter_mut().for_each(|change| tracer.change(change));
            tracer.position(&mut boundary);
        };
        let mut marker = Marker::new(&heap.cells);
        trace(&mut marker);
        let mut mover = marker.finish();
        trace(&mut mover);
        mover.compact(heap);
        (heap.trail, heap.boundary) = (trail, boundary);
    }

    fn litter(heap: &mut Heap) {
        nested(heap, Word::NIL, 50);
        heap.text(Text::string("text that nothing refers to"));
    }

    /// A term with one of each kind of cell. `between` runs between its parts.
    fn sample(heap: &mut Heap, between: fn(&mut Heap)) -> Word {
        between(heap);
        let (x, text) = (heap.fresh(), heap.text(Text::string("bytes that may look like pointers")));
        between(heap);
        let list = heap.list(&[x, text, x], Word::NIL);
        between(heap);
        let deep = nested(heap, list, 100_000);
        pair(heap, deep, list)
    }

    #[test]
    fn what_is_live_keeps_its_shape_and_nothing_else_is_kept() {
        let (heap, clean) = (&mut Heap::default(), &mut Heap::default());
        let (mut roots, expected) = ([sample(heap, litter)], sample(clean, |_| {}));
        collect(heap, &mut roots);
        assert_eq!(heap.top(), clean.top());
        assert!(shape(heap, roots[0]) == shape(clean, expected));
    }

    #[test]
    fn cells_keep_their_order_and_their_side_of_the_boundary() {
        let heap = &mut Heap::default();
        litter(heap);
        let old = heap.fresh();
        litter(heap);
        heap.boundary = heap.top();
        let mut roots = [heap.fresh(), old];
        collect(heap, &mut roots);
        assert_eq!((roots[1].address(), heap.boundary, roots[0].address()), (0, 1, 1));
    }

    #[test]
    fn a_value_that_only_the_trail_holds_comes_back() {
        let heap = &mut Heap::default();
        litter(heap);
        let before = nested(heap, Word::small(1), 3);
        let (expected, mut roots) = (shape(heap, before), [heap.record(&[before])]);
        heap.boundary = heap.top();
        heap.set(roots[0].address() + 1, Word::NIL);
        collect(heap, &mut roots);
        heap.undo(0);
        let after = heap.field(roots[0], 0);
        assert!(shape(heap, after) == expected);
    }

    #[test]
    fn a_rust_value_is_dropped_with_its_last_cell() {
        let (heap, dead) = (&mut Heap::default(), Rc::new(1_u8));
        heap.host(dead.clone());
        let mut roots = [heap.host(Rc::new(2_u8))];
        collect(heap, &mut roots);
        assert_eq!((Rc::strong_count(&dead), *heap.hosted::<u8>(roots[0])), (1, 2));
    }
}
