//! The clauses and operators that have been read, as the facts that the engine asks.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use logic_runtime::{Facts, Term, View};

use crate::engine;
use crate::operators::Operators;
use crate::parser::Clause;

/// The name and the arity of a relation.
pub type Key = (String, usize);

pub struct Program {
    pub facts: Facts,
    pub operators: Operators,
    /// Each with its file, unless it was typed.
    clauses: Vec<(Clause, Option<PathBuf>)>,
    /// What `engine::relation` has for each.
    blocks: HashMap<Key, Vec<bool>>,
}

pub fn key(formula: &Term) -> Option<Key> {
    match formula.view() {
        View::Symbol(name) => Some((name.to_owned(), 0)),
        View::Compound(name, arguments) => Some((name.to_owned(), arguments.len())),
        _ => None,
    }
}

impl Program {
    pub fn new(operators: Operators) -> Self {
        let facts = operators.iter().map(|(name, priority)| engine::operator(name.to_owned(), priority)).collect();
        Self { facts, operators, clauses: Vec::new(), blocks: HashMap::new() }
    }

    pub fn knows(&self, key: &Key) -> bool {
        self.blocks.contains_key(key) || engine::is_built_in(&key.0, key.1)
    }

    pub fn declare(&mut self, name: &str, priority: u8) {
        if let Some(old) = self.operators.declare(name, priority) {
            self.facts.remove(engine::operator(name.to_owned(), old));
        }
        self.facts.insert(engine::operator(name.to_owned(), priority));
    }

    pub fn add(&mut self, clause: Clause, file: Option<&Path>) {
        let Some((name, arity)) = key(&clause.head) else { return };
        let row = |blocks: &[bool]| engine::relation(Term::symbol(&name), arity, blocks.to_vec());
        let (blocks, has_cut) = (self.blocks.entry((name.clone(), arity)).or_default(), clause.guard.is_some());
        if blocks.last() != Some(&has_cut) {
            self.facts.remove(row(blocks));
            blocks.push(has_cut);
            self.facts.insert(row(blocks));
        }
        let Clause { head, guard, body } = clause.clone();
        self.facts.insert(engine::clause(blocks.len() - 1, head, guard.unwrap_or_default(), body, self.clauses.len()));
        self.clauses.push((clause, file.map(Path::to_owned)));
    }

    /// Drops the clauses of a file that is to be loaded again.
    pub fn forget(&mut self, file: &Path) {
        let is_from_file = |origin: &Option<PathBuf>| origin.as_deref() == Some(file);
        if self.clauses.iter().any(|(_, origin)| is_from_file(origin)) {
            let old = std::mem::replace(self, Self::new(self.operators.clone()));
            for (clause, origin) in old.clauses.into_iter().filter(|(_, origin)| !is_from_file(origin)) {
                self.add(clause, origin.as_deref());
            }
        }
    }
}
