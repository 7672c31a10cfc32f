//! Finding assumed facts by their arguments.
//!
//! One index serves all the chains of a query. It describes one chain at a time, and with it every
//! older part of that chain. For another it forgets the facts that the two do not share.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::{DefaultHashBuilder, HashMap};

use super::Assumptions;
use crate::Map;
use crate::heap::flat::{Flat, Numbering};
use crate::heap::{Heap, Visit, Word};
use crate::machine::Machine;

/// A chain of at most this many facts is quicker to look through than to hash.
const SHORT: usize = 8;

/// What a call has in common with the facts that can match it.
#[derive(Clone, Copy)]
pub(super) struct Key {
    /// The header of the call.
    pub(super) relation: Word,
    /// Some of its ground arguments, as a bit set, and their hash.
    pub(super) columns: Word,
    pub(super) hash: Word,
}

#[derive(Default)]
pub(super) struct Index {
    /// The serial and the fact of each link, oldest first. Beyond the running branch's chain, a
    /// fact's cells may have been freed.
    chain: Vec<(usize, Word)>,
    /// By relation and columns.
    lookups: Map<(Word, Word), Lookup>,
    /// The positions in all of them.
    entries: usize,
}

/// The facts of one relation, by the hash of some columns.
#[derive(Default)]
struct Lookup {
    /// How much of the chain it has seen.
    covered: usize,
    /// The position and the hash of each fact, in order.
    facts: Vec<(usize, Word)>,
    positions: HashMap<Word, Vec<usize>>,
}

impl Index {
    fn truncate(&mut self, depth: usize) {
        self.chain.truncate(depth);
        for lookup in self.lookups.values_mut() {
            lookup.covered = lookup.covered.min(depth);
            while let Some((_, hash)) = lookup.facts.pop_if(|&mut (position, _)| position >= depth) {
                self.entries -= 1;
                lookup.positions.entry(hash).and_replace_entry_with(|_, mut positions| {
                    positions.pop();
                    Some(positions).filter(|positions| !positions.is_empty())
                });
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.chain.len() * 24 + self.entries * 112
    }
}

/// The hash of some ground fields of a call or a fact, as a small integer.
fn hash_columns(heap: &mut Heap, flat: &mut Flat, hasher: &DefaultHashBuilder, call: Word, columns: Word) -> Word {
    let mut state = hasher.build_hasher();
    for column in (0..heap.key(call).arity()).filter(|column| columns.as_index() >> column & 1 == 1) {
        flat.clear();
        if heap.export(heap.field(call, column), &mut Numbering::default(), flat) {
            flat.hash(&mut state);
        }
    }
    Word::index((state.finish() >> 8) as usize)
}

impl Machine {
    /// The key of a packed call, for a chain of `depth` facts.
    pub(super) fn key_for(&mut self, goal: Word, depth: usize) -> Key {
        let (relation, mut columns) = (self.key(goal), 0);
        for column in (0..relation.arity()).filter(|_| depth > SHORT) {
            let argument = self.follow(self.field(goal, column));
            columns |= usize::from(argument.is_ground() || self.walk(argument, |_, _| Visit::Stop)) << column;
        }
        let (columns, hasher) = (Word::index(columns), &self.session.assumptions.get_or_insert_default().hasher);
        Key { relation, columns, hash: hash_columns(&mut self.heap, &mut self.flat, hasher, goal, columns) }
    }

    /// The first fact of the present chain with this key, at position `from` or after, and its position.
    pub(super) fn find_assumed(&mut self, key: Key, from: usize) -> Option<(usize, Word)> {
        let depth = self.index_chain();
        let Assumptions { index, hasher, .. } = &mut **self.session.assumptions.get_or_insert_default();
        let lookup = index.lookups.entry((key.relation, key.columns)).or_default();
        for position in lookup.covered..depth {
            let fact = index.chain[position].1;
            if self.heap.key(fact) == key.relation {
                let hash = hash_columns(&mut self.heap, &mut self.flat, hasher, fact, key.columns);
                lookup.facts.push((position, hash));
                lookup.positions.entry(hash).or_default().push(position);
                index.entries += 1;
            }
        }
        lookup.covered = lookup.covered.max(depth);
        let positions = lookup.positions.get(&key.hash)?;
        let position = *positions.get(positions.partition_point(|&position| position < from))?;
        (position < depth).then(|| (position, index.chain[position].1))
    }

    /// Makes the index describe the present chain, and returns the depth of that.
    fn index_chain(&mut self) -> usize {
        let mut index = std::mem::take(&mut self.assumptions().index);
        let (mut link, mut unknown) = (self.link_at(self.env().assumed), Vec::new());
        let depth = link.depth;
        while link.depth > 0 && index.chain.get(link.depth - 1).is_none_or(|&(serial, _)| serial != link.serial) {
            unknown.push((link.serial, link.fact));
            link = self.link_at(link.older);
        }
        if !unknown.is_empty() {
            index.truncate(link.depth);
            index.chain.extend(unknown.into_iter().rev());
        }
        self.assumptions().index = index;
        depth
    }
}
