//! What a call has in common with the assumed facts that can match it.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::DefaultHashBuilder;

use crate::heap::flat::{Flat, Numbering};
use crate::heap::{Heap, Visit, Word};

/// How many subterms an outline has at most. It is more than any relation has arguments.
const OUTLINE: u32 = 48;

/// The parts of a call that are hashed. Each costs more than the one before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Parts {
    Nothing,
    /// The first subterms, breadth first, with a bit for each that is no variable.
    Outline(u64),
    /// The whole of each argument that has its bit.
    Arguments(u64),
}

#[derive(Clone, Copy)]
pub(super) struct Key {
    /// The header of the call.
    pub(super) relation: Word,
    pub(super) parts: Parts,
    /// A small integer.
    pub(super) hash: Word,
}

/// Visits the first subterms of a call or a fact, breadth first, and goes into those that `enters`
/// accepts. False if there are more.
fn visit_outline(heap: &Heap, call: Word, mut enters: impl FnMut(u32, Word) -> bool) -> bool {
    let mut pending = VecDeque::from([heap.children(call)]);
    for number in 0..OUTLINE {
        while pending.front().is_some_and(|cells| cells.is_empty()) {
            pending.pop_front();
        }
        let Some(address) = pending.front_mut().and_then(Iterator::next) else { return true };
        let subterm = heap.follow(heap.cells[address]);
        if enters(number, subterm) {
            pending.push_back(heap.children(subterm));
        }
    }
    false
}

impl Parts {
    /// The outline of a call, and whether that is all of it.
    pub(super) fn outline(heap: &Heap, call: Word) -> (Self, bool) {
        // Bits beyond the call are set, so that all ground calls share an index.
        let mut bound = (1 << OUTLINE) - 1;
        let is_whole = visit_outline(heap, call, |number, subterm| {
            bound &= !(u64::from(subterm.is_var()) << number);
            !subterm.is_var()
        });
        (Self::Outline(bound), is_whole)
    }

    pub(super) fn ground_arguments(heap: &mut Heap, call: Word) -> Self {
        let arity = heap.key(call).arity();
        let is_ground = |&column: &usize| heap.walk(heap.field(call, column), |_, _| Visit::Stop);
        Self::Arguments((0..arity).filter(is_ground).fold(0, |bits, column| bits | 1 << column))
    }

    /// Equal for a call and any fact that matches it.
    pub(super) fn hash_of(self, call: Word, heap: &mut Heap, flat: &mut Flat, hasher: &DefaultHashBuilder) -> Word {
        let mut state = hasher.build_hasher();
        match self {
            Self::Nothing => {}
            Self::Outline(bound) => {
                visit_outline(heap, call, |number, subterm| {
                    let is_hashed = bound >> number & 1 == 1;
                    if is_hashed {
                        hash_layer(heap, subterm, &mut state);
                    }
                    is_hashed
                });
            }
            Self::Arguments(ground) => {
                for column in (0..heap.key(call).arity()).filter(|column| ground >> column & 1 == 1) {
                    flat.clear();
                    if heap.export(heap.field(call, column), &mut Numbering::default(), flat) {
                        flat.hash(&mut state);
                    }
                }
            }
        }
        Word::small((state.finish() >> 8) as i64)
    }

    /// For a choice point.
    pub(super) fn word(self) -> Word {
        Word::small(match self {
            Self::Nothing => 0,
            Self::Outline(bits) => (bits as i64) << 2 | 1,
            Self::Arguments(bits) => (bits as i64) << 2 | 2,
        })
    }

    pub(super) fn of(word: Word) -> Self {
        let bits = word.as_small() as u64 >> 2;
        [Self::Nothing, Self::Outline(bits), Self::Arguments(bits)][word.as_index() & 3]
    }
}

/// Hashes a followed term without its subterms.
fn hash_layer(heap: &Heap, term: Word, state: &mut impl Hasher) {
    if let Some(value) = heap.as_foreign(term) {
        state.write_u64(value.fingerprint());
    } else if term.is_blob() {
        heap.blob_words(term).hash(state);
    } else if term.is_list() {
        state.write_u8(0);
    } else {
        heap.key(term).hash(state);
    }
}
