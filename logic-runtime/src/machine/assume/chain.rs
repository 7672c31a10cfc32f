//! The facts that a branch has assumed, as a chain of records from the newest.

use crate::heap::Word;
use crate::heap::flat::{Numbering, Renaming};
use crate::machine::Machine;

#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The chain without this fact, or `NIL`.
    pub(super) older: Word,
    pub(super) fact: Word,
    /// How many facts the chain has.
    pub(super) depth: usize,
    /// Two chains of one query with the same serial have the same facts in the same order.
    pub(super) serial: usize,
    /// How many of the facts were assumed outside the table being filled.
    pub(super) inherited: usize,
    /// The number of the set of the facts, or `NIL` until a table has needed it.
    pub(super) set: Word,
    /// The index that it was last put in, which may have dropped it since.
    pub(super) home: Option<usize>,
}

const SET_FIELD: usize = 5;
const HOME_FIELD: usize = 6;

impl Machine {
    pub(super) fn link_at(&self, chain: Word) -> Link {
        if chain == Word::NIL {
            return Link {
                older: chain,
                fact: chain,
                depth: 0,
                serial: 0,
                inherited: 0,
                set: Word::index(0),
                home: None,
            };
        }
        let [_, older, fact, depth, serial, inherited, set, home] = self.parts(chain);
        let [depth, serial, inherited] = [depth, serial, inherited].map(Word::as_index);
        Link { older, fact, depth, serial, inherited, set, home: home.is_small().then(|| home.as_index()) }
    }

    fn store_link(&mut self, link: Link) -> Word {
        let [depth, serial, inherited] = [link.depth, link.serial, link.inherited].map(Word::index);
        self.record(&[
            link.older,
            link.fact,
            depth,
            serial,
            inherited,
            link.set,
            link.home.map_or(Word::NIL, Word::index),
        ])
    }

    /// Not trailed: a chain's set is the same in every branch.
    pub(super) fn note_set(&mut self, chain: Word, set: Word) {
        self.heap.cells[chain.address() + 1 + SET_FIELD] = set;
    }

    /// Not trailed: it is only a hint.
    pub(super) fn note_home(&mut self, chain: Word, home: usize) {
        self.heap.cells[chain.address() + 1 + HOME_FIELD] = Word::index(home);
    }

    /// The present chain with one more fact.
    pub(super) fn extend_chain(&mut self, mut fact: Word) -> Word {
        // A table that is called under this fact may go on after the bindings in it are undone.
        if self.tables.incomplete() > 0 && !self.fields(fact).iter().all(|&field| self.needs_no_binding(field)) {
            self.flat.clear();
            if self.heap.export(fact, &mut Numbering::default(), &mut self.flat) {
                fact = self.heap.import(&self.flat, &mut Renaming::default());
            }
        }
        let older = self.env().assumed;
        let Link { depth, inherited, .. } = self.link_at(older);
        self.assumptions().count += 1;
        let serial = self.assumptions().count;
        self.store_link(Link { older, fact, depth: depth + 1, serial, inherited, set: Word::NIL, home: None })
    }

    /// The chain for the clauses of a table that is called under `chain`.
    pub(in crate::machine) fn inherit_chain(&mut self, chain: Word) -> Word {
        let link = self.link_at(chain);
        if link.inherited == link.depth { chain } else { self.store_link(Link { inherited: link.depth, ..link }) }
    }
}
