//! Finding assumed facts by their keys.
//!
//! An index describes one chain at a time, and with it every older part of that chain. For another
//! it forgets the facts that the two do not share. When branches that run in turn have spent as much
//! on that as a new index would cost, one of them gets its own.

use hashbrown::HashMap;

use super::Assumptions;
use super::key::{Key, Parts};
use crate::hashing::Map;
use crate::heap::Word;
use crate::machine::Machine;

/// So many facts are quicker to try than to narrow down.
const FEW: usize = 8;
/// Calls of ever new shapes are not given ever more lookups.
const MAX_LOOKUPS: usize = 64;

#[derive(Default)]
pub(super) struct Indexes {
    all: Vec<Index>,
    /// The links that were put in an index for a second time, since the last one was made.
    repeated: usize,
    /// The links and the positions in all of them.
    entries: usize,
}

#[derive(Default)]
struct Index {
    /// The serial and the fact of each link, oldest first. Beyond the running branch's chain, a
    /// fact's cells may have been freed.
    chain: Vec<(usize, Word)>,
    lookups: Map<(Word, Parts), Lookup>,
}

/// The facts of one relation, by the hash of some parts.
#[derive(Default)]
struct Lookup {
    /// How much of the chain it has seen.
    covered: usize,
    /// The position and the hash of each fact, in order.
    facts: Vec<(usize, Word)>,
    positions: HashMap<Word, Vec<usize>>,
}

/// The facts of the running branch that have some key.
pub(super) struct Candidates<'a> {
    positions: &'a [usize],
    chain: &'a [(usize, Word)],
}

impl Candidates<'_> {
    /// Each at position `from` or after, with its position.
    pub(super) fn from(&self, from: usize) -> impl Iterator<Item = (usize, Word)> {
        let start = self.positions.partition_point(|&position| position < from);
        self.positions[start..].iter().map(|&position| (position, self.chain[position].1))
    }
}

impl Index {
    /// Returns how many entries it has dropped.
    fn truncate(&mut self, depth: usize) -> usize {
        let mut dropped = self.chain.drain(depth..).len();
        for lookup in self.lookups.values_mut() {
            lookup.covered = lookup.covered.min(depth);
            while let Some((_, hash)) = lookup.facts.pop_if(|&mut (position, _)| position >= depth) {
                dropped += 1;
                lookup.positions.entry(hash).and_replace_entry_with(|_, mut positions| {
                    positions.pop();
                    Some(positions).filter(|positions| !positions.is_empty())
                });
            }
        }
        dropped
    }
}

impl Indexes {
    pub(super) fn bytes(&self) -> usize {
        self.entries * 64
    }

    fn holds(&self, home: usize, depth: usize, serial: usize) -> bool {
        self.all.get(home).and_then(|index| index.chain.get(depth - 1)).is_some_and(|link| link.0 == serial)
    }
}

impl Machine {
    /// The cheapest key of a packed call that leaves few facts, or else the one that leaves fewest.
    pub(super) fn key_for(&mut self, goal: Word) -> Key {
        let mut best = self.key_by(goal, Parts::Nothing);
        let mut fewest = self.candidates(best).positions.len();
        if fewest <= FEW {
            return best;
        }
        let mut narrow = |m: &mut Self, parts| {
            let key = m.key_by(goal, parts);
            let count = if m.can_look_up(key) { m.candidates(key).positions.len() } else { usize::MAX };
            if count < fewest {
                (best, fewest) = (key, count);
            }
            fewest
        };
        let (outline, is_whole) = Parts::outline(self, goal);
        if narrow(self, outline) > FEW && !is_whole {
            let arguments = Parts::ground_arguments(self, goal);
            narrow(self, arguments);
        }
        best
    }

    fn key_by(&mut self, goal: Word, parts: Parts) -> Key {
        let hasher = &self.session.assumptions.get_or_insert_default().hasher;
        Key { relation: self.heap.key(goal), parts, hash: parts.hash_of(goal, &mut self.heap, &mut self.flat, hasher) }
    }

    fn can_look_up(&mut self, key: Key) -> bool {
        let home = self.index_chain();
        let lookups = &self.assumptions().indexes.all[home].lookups;
        lookups.contains_key(&(key.relation, key.parts))
            || lookups.keys().filter(|(relation, _)| *relation == key.relation).count() < MAX_LOOKUPS
    }

    pub(super) fn candidates(&mut self, key: Key) -> Candidates<'_> {
        let (home, depth) = (self.index_chain(), self.link_at(self.env().assumed).depth);
        let Assumptions { indexes, hasher, .. } = &mut **self.session.assumptions.get_or_insert_default();
        let Index { chain, lookups } = &mut indexes.all[home];
        let lookup = lookups.entry((key.relation, key.parts)).or_default();
        for (position, &(_, fact)) in chain[..depth].iter().enumerate().skip(lookup.covered) {
            if self.heap.key(fact) == key.relation {
                let hash = key.parts.hash_of(fact, &mut self.heap, &mut self.flat, hasher);
                lookup.facts.push((position, hash));
                lookup.positions.entry(hash).or_default().push(position);
                indexes.entries += 1;
            }
        }
        lookup.covered = lookup.covered.max(depth);
        let positions = lookup.positions.get(&key.hash).map_or(&[][..], Vec::as_slice);
        Candidates { positions: &positions[..positions.partition_point(|&position| position < depth)], chain }
    }

    /// Makes an index describe the present chain, and returns its number.
    fn index_chain(&mut self) -> usize {
        let (present, mut indexes) = (self.env().assumed, std::mem::take(&mut self.assumptions().indexes));
        let (mut chain, mut unknown) = (present, Vec::new());
        let mut home = loop {
            let link = self.link_at(chain);
            match link.home {
                _ if link.depth == 0 => break 0,
                Some(home) if indexes.holds(home, link.depth, link.serial) => break home,
                home => indexes.repeated += usize::from(home.is_some()),
            }
            unknown.push(chain);
            chain = link.older;
        };
        if indexes.all.is_empty() || !unknown.is_empty() && indexes.repeated > FEW + 2 * self.link_at(present).depth {
            (home, indexes.repeated) = (indexes.all.len(), 0);
            indexes.all.push(Index::default());
            while chain != Word::NIL {
                unknown.push(chain);
                chain = self.link_at(chain).older;
            }
        }
        if !unknown.is_empty() {
            let index = &mut indexes.all[home];
            indexes.entries = indexes.entries + unknown.len() - index.truncate(self.link_at(chain).depth);
            for chain in unknown.into_iter().rev() {
                let link = self.link_at(chain);
                index.chain.push((link.serial, link.fact));
                self.note_home(chain, home);
            }
        }
        self.assumptions().indexes = indexes;
        home
    }
}
