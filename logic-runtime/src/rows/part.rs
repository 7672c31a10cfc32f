//! What a call says of its arguments, as the key of an index.

use std::hash::{BuildHasher, Hasher};

use crate::heap::{Header, Heap, Word};

/// How far below a column a bound part is seen.
const MAX_DEPTH: usize = 5;
/// How many subterms of a call are looked at.
const MAX_PARTS: usize = 64;
/// How many subterms a `Part::Start` covers at most.
const MAX_START: usize = 8;

/// What a call says of a term.
#[derive(Clone, PartialEq)]
pub(crate) enum Part {
    Nothing,
    /// All of it.
    Whole,
    /// The outermost layers of its first so many subterms, from the left and itself first.
    Start(usize),
    /// Its outermost layer, and this of each of its first parts.
    Layer(Vec<Part>),
}

/// The hash of what has been read of some terms, at each step of the way.
pub(super) struct Reading<'a, H> {
    hasher: &'a H,
    pub(super) keys: Vec<u64>,
}

impl Part {
    /// All that `terms` say, as the arguments of a call.
    pub(crate) fn of_call(heap: &Heap, terms: &[Word]) -> Vec<Self> {
        let mut allowance = MAX_PARTS;
        terms.iter().map(|&term| Self::of(heap, term, MAX_DEPTH, &mut allowance)).collect()
    }

    /// The same, but a ground argument is also taken apart once. That tells apart the rows that have a variable inside it.
    pub(crate) fn of_call_in_layers(heap: &Heap, terms: &[Word]) -> Vec<Self> {
        let mut allowance = MAX_PARTS;
        let part = |&term: &Word| match heap.follow(term) {
            term if term.is_structure() && heap.children(term).len() <= allowance => {
                Self::layer(heap, term, MAX_DEPTH, &mut allowance)
            }
            term => Self::of(heap, term, MAX_DEPTH, &mut allowance),
        };
        terms.iter().map(part).collect()
    }

    fn of(heap: &Heap, term: Word, depth: usize, allowance: &mut usize) -> Self {
        let term = heap.follow(term);
        if term.is_var() {
            return Self::Nothing;
        }
        if term.is_ground() || heap.is_plainly_ground(term) {
            return Self::Whole;
        }
        if depth == 0 || heap.children(term).len() > *allowance {
            Self::Nothing
        } else {
            Self::layer(heap, term, depth, allowance)
        }
    }

    fn layer(heap: &Heap, term: Word, depth: usize, allowance: &mut usize) -> Self {
        let children = heap.children(term);
        *allowance -= children.len();
        Self::Layer(children.map(|at| Self::of(heap, heap.cells[at], depth - 1, allowance)).collect())
    }

    /// The name of each of `terms`, and the start of its first bound argument. These take constant time to hash, and the
    /// many calls of an interpreter have few of them.
    pub(crate) fn outlines(heap: &Heap, terms: &[Word]) -> Vec<Self> {
        terms.iter().map(|&term| Self::outline(heap, heap.follow(term))).collect()
    }

    fn outline(heap: &Heap, term: Word) -> Self {
        if !term.is_list() && !term.is_structure() {
            return if term.is_var() { Self::Nothing } else { Self::Whole };
        }
        let has_name = heap.key(term).is_kind(Header::Compound);
        let mut parts = Vec::from_iter(has_name.then_some(Self::Whole));
        let arguments = &heap.cells.range(heap.children(term))[parts.len()..];
        if let Some(first) = arguments.iter().take(MAX_PARTS).position(|&argument| !heap.follow(argument).is_var()) {
            let mut left = MAX_START;
            let is_known = read_start(heap, arguments[first], &mut left, &mut |_| {});
            parts.extend(vec![Self::Nothing; first]);
            // Rounding keeps the indexes few.
            parts.push(Self::Start(if is_known { MAX_START } else { 1 << (MAX_START - left).ilog2() }));
        }
        Self::Layer(parts)
    }

    /// Whether it says more of a term than its outermost layers.
    pub(crate) fn has_whole(&self) -> bool {
        match self {
            Self::Nothing | Self::Start(_) => false,
            Self::Whole => true,
            Self::Layer(parts) => parts.iter().any(Self::has_whole),
        }
    }
}

/// Gives `read` a word for each of the first subterms, while any are `left`. False at a variable.
fn read_start(heap: &Heap, term: Word, left: &mut usize, read: &mut impl FnMut(Word)) -> bool {
    let term = heap.follow(term);
    if *left == 0 || term.is_var() {
        return *left == 0;
    }
    *left -= 1;
    if !term.is_list() && !term.is_structure() {
        read(if term.is_blob() { heap.fingerprint(term) } else { term });
        return true;
    }
    read(heap.outline(term));
    heap.children(term).take(*left).all(|at| read_start(heap, heap.cells[at], left, read))
}

impl<'a, H: BuildHasher> Reading<'a, H> {
    pub(super) fn new(hasher: &'a H) -> Self {
        let mut keys = Vec::with_capacity(2 * MAX_START);
        keys.push(0);
        Self { hasher, keys }
    }

    pub(super) fn key(&self) -> u64 {
        self.keys[self.keys.len() - 1]
    }

    fn step(&mut self, value: u64) {
        self.keys.push(self.hasher.hash_one((self.key(), value)));
    }

    /// Reads these `parts` of `terms`. False if it stopped at a variable.
    pub(super) fn read_all(&mut self, heap: &mut Heap, parts: &[Part], terms: &[Word]) -> bool {
        parts.iter().zip(terms).all(|(part, &term)| self.read(heap, part, term))
    }

    fn read(&mut self, heap: &mut Heap, part: &Part, term: Word) -> bool {
        let term = heap.follow(term);
        match part {
            Part::Nothing => true,
            _ if term.is_var() => false,
            Part::Whole => {
                let mut state = self.hasher.build_hasher();
                heap.hash_ground(term, &mut state) && {
                    self.step(state.finish());
                    true
                }
            }
            &Part::Start(mut left) => read_start(heap, term, &mut left, &mut |word| self.step(word.0)),
            Part::Layer(_) if !term.is_list() && !term.is_structure() => {
                self.step(0);
                true
            }
            Part::Layer(parts) => {
                self.step(heap.outline(term).0);
                parts.iter().zip(heap.children(term)).all(|(part, at)| self.read(heap, part, heap.cells[at]))
            }
        }
    }
}
