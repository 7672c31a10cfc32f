//! Answering a call from a table that was completed for a more general call, or by another query.

use std::rc::Rc;

use super::call::{Found, TabledCall};
use crate::heap::Word;
use crate::heap::flat::{Flat, Numbering};
use crate::machine::scan::Completed;
use crate::machine::{Branching, Machine};
use crate::rows::cache::CallPattern;
use crate::rows::facts::Facts;

impl Machine {
    /// A table of this query for a call that binds fewer arguments.
    pub(super) fn find_general(&mut self, call: &TabledCall, key: &Flat) -> Option<Found> {
        // A forking branch pays for the tables that it fills, so to spare it one would change the order of answers.
        if self.branching != Branching::InPlace {
            return None;
        }
        let patterns = std::mem::take(&mut self.tables.patterns);
        let found = self.generalise(call, key, &patterns, |m, key| m.tables.complete.get(key).cloned());
        self.tables.patterns = patterns;
        found
    }

    /// A table in the store, for this call or one that binds fewer arguments.
    pub(super) fn find_shared(&mut self, call: &TabledCall, key: &Flat) -> Option<Found> {
        let query = self.session.query.as_ref().filter(|_| self.may_share(call))?;
        let query = query.clone();
        let facts = query.facts.as_ref()?;
        let get = |m: &mut Self, key: &Flat| m.borrow_table(facts, key);
        get(self, key).map(Found::Own).or_else(|| self.generalise(call, key, &facts.shared_patterns(), get))
    }

    /// Whether the table of a call is looked for in the store, and left there. One from the store has no proofs.
    pub(super) fn may_share(&self, call: &TabledCall) -> bool {
        call.table.is_shared && !call.is_under_assumptions && !self.session.explains
    }

    fn borrow_table(&mut self, facts: &Facts, key: &Flat) -> Option<Rc<Completed>> {
        let table = facts.shared_table(key)?;
        self.tables.filling.note_reads(table.reads.iter().map(|&(relation, _)| relation));
        Some(Rc::new(Completed { rows: table.rows.clone(), proofs: Vec::new(), reads: Vec::new(), _lease: None }))
    }

    /// Asks `get` for the table of each of `patterns` that leaves out some of what the call binds.
    fn generalise(
        &mut self,
        call: &TabledCall,
        key: &Flat,
        patterns: &[CallPattern],
        get: impl Fn(&mut Self, &Flat) -> Option<Rc<Completed>>,
    ) -> Option<Found> {
        let (relation, bound) =
            call.pattern(self).filter(|_| call.table.can_be_filtered() && !self.avoids_table_shortcuts())?;
        let is_more_general =
            |&&(other, fewer): &&CallPattern| other == relation && fewer & !bound == 0 && fewer != bound;
        patterns.iter().filter(is_more_general).find_map(|&(_, fewer)| {
            let key = self.key_binding_only(call.goal, fewer, key.tokens[0])?;
            // Two rows with variables could give one answer twice.
            get(self, &key).filter(|table| !table.rows.rows.is_open()).map(|table| Found::General(table, fewer))
        })
    }

    /// The key that `goal` would have with variables for all arguments but those in `bound`.
    fn key_binding_only(&mut self, goal: Word, bound: u64, assumed: Word) -> Option<Flat> {
        let mut arguments = self.fields(goal).to_vec();
        for (_, argument) in arguments.iter_mut().enumerate().filter(|(at, _)| bound >> at & 1 == 0) {
            *argument = self.heap.fresh_part();
        }
        let (general, mut key) = (self.heap.raw(self.key(goal), &arguments), Flat::default());
        key.tokens.push(assumed);
        self.heap.export(general, &mut Numbering::default(), &mut key).then_some(key)
    }
}
