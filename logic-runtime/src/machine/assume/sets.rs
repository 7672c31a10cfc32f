//! A number for each set of assumed facts, whatever their order. It is part of a table's key.
//!
//! Facts are numbered, and a set is a trie of those numbers in which equal nodes are one. So adding
//! a fact takes O(log n), and equal sets are the same node.

use hashbrown::HashMap;

use crate::heap::Word;
use crate::heap::flat::{Flat, Numbering};
use crate::machine::Machine;

/// Whether a set has 0, and the sets of `(n - 1) / 2` for its odd and its even members `n`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Node {
    has_zero: bool,
    halves: [u32; 2],
}

#[derive(Clone, Default)]
pub(super) struct Sets {
    facts: HashMap<Flat, usize>,
    fact_bytes: usize,
    /// The node of each set but the empty one, which is 0.
    nodes: Vec<Node>,
    numbers: HashMap<Node, u32>,
}

impl Sets {
    fn with_fact(&mut self, set: u32, fact: &Flat) -> u32 {
        let member = self.facts.get(fact).copied().unwrap_or_else(|| {
            self.fact_bytes += fact.bytes() + size_of::<Flat>();
            self.facts.insert(fact.clone(), self.facts.len());
            self.facts.len() - 1
        });
        self.with_member(set, member)
    }

    /// It recurses once for each bit of `member`.
    fn with_member(&mut self, set: u32, member: usize) -> u32 {
        let mut node = set.checked_sub(1).map(|at| self.nodes[at as usize]).unwrap_or_default();
        match member.checked_sub(1) {
            None => node.has_zero = true,
            Some(rest) => node.halves[rest % 2] = self.with_member(node.halves[rest % 2], rest / 2),
        }
        *self.numbers.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as u32
        })
    }

    pub(super) fn bytes(&self) -> usize {
        self.fact_bytes + self.nodes.len() * 4 * size_of::<Node>()
    }
}

impl Machine {
    /// The number of the set of the facts in `chain`. It uses `flat`.
    #[inline]
    pub(in crate::machine) fn set_of(&mut self, chain: Word) -> Word {
        let set = self.link_at(chain).set;
        if set == Word::NIL { self.number_sets(chain) } else { set }
    }

    fn number_sets(&mut self, mut chain: Word) -> Word {
        let mut unnumbered = Vec::new();
        while self.link_at(chain).set == Word::NIL {
            unnumbered.push(chain);
            chain = self.link_at(chain).older;
        }
        let mut set = self.link_at(chain).set;
        for chain in unnumbered.into_iter().rev() {
            self.flat.clear();
            if !self.heap.export(self.link_at(chain).fact, &mut Numbering::default(), &mut self.flat) {
                break;
            }
            let sets = &mut self.session.assumptions.get_or_insert_default().sets;
            set = Word::index(sets.with_fact(set.as_index() as u32, &self.flat) as usize);
            self.note_set(chain, set);
        }
        set
    }
}

#[cfg(test)]
mod tests {
    use super::Sets;

    #[test]
    fn a_set_has_one_number_whatever_its_order() {
        let mut sets = Sets::default();
        let mut number = |members: &mut dyn Iterator<Item = usize>| members.fold(0, |set, n| sets.with_member(set, n));
        let members = |bits: usize| (0..9).filter(move |member| bits >> member & 1 == 1);
        let mut numbers: Vec<u32> = (0..512).map(|bits| number(&mut members(bits))).collect();
        assert!((0..512).all(|bits| number(&mut members(bits).rev().chain(members(bits))) == numbers[bits]));
        numbers.sort_unstable();
        numbers.dedup();
        assert_eq!(numbers.len(), 512);
    }
}
