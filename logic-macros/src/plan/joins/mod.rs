//! Describing relations to the runtime's joins: those that only call, compare and calculate, and build no terms.
//!
//! The runtime decides whether to use a description, since only it sees the callees in other blocks.

mod rule;

pub use self::rule::{JoinCall, JoinGoal, JoinRule};
use super::pattern::Pattern;
use super::{Form, Relation, flatten};
use crate::analysis::graph::Graph;
use crate::hir::{Block, Procedure};
use crate::syntax::{self, Kind, Merge, Node};

/// Each is type-checked once more, and planned by every query that fills the table.
const MAX_RULES: usize = 64;

/// All clauses of a relation but those in the parts that are rows.
#[derive(Default)]
pub struct Joins<'a> {
    /// The short runs of ground clauses, with the arguments of each.
    pub stated: Vec<(&'a [syntax::Clause], Vec<Vec<Pattern>>)>,
    pub rules: Vec<JoinRule<'a>>,
}

/// Describes the tables that joins may fill, and what those call.
pub fn add_to<'a>(block: &Block<'a>, relations: &mut [Relation<'a>]) {
    // This costs nothing, and serves the tables of other blocks.
    for relation in relations.iter_mut().filter(|it| it.declaration.kind == Kind::Relation) {
        relation.joins = relation.parts.iter().all(|part| matches!(part.form, Form::Rows(..))).then(Joins::default);
    }
    let tables = Vec::from_iter((0..relations.len()).filter(|&at| relations[at].declaration.is_tabled()));
    if tables.is_empty() {
        return;
    }
    let graph = Graph::new(block.source, |it| {
        it.clauses.iter().flat_map(syntax::Clause::nodes).filter_map(Node::call).collect()
    });
    let mut described: Vec<_> =
        block.procedures.iter().zip(&*relations).map(|(it, planned)| describe(it, planned)).collect();
    let is_unfit =
        |(joins, relation): (&Option<_>, &Relation<'_>)| joins.is_none() && relation.declaration.kind != Kind::Facts;
    let is_unfit = graph.reaching(described.iter().zip(&*relations).map(is_unfit).collect());
    for at in graph.reached_from(tables.into_iter().filter(|&table| !is_unfit[table]), |_| true) {
        relations[at].joins = described[at].take();
    }
}

fn describe<'a>(procedure: &Procedure<'a>, planned: &Relation<'a>) -> Option<Joins<'a>> {
    let declaration = procedure.declaration;
    if declaration.kind != Kind::Relation || matches!(declaration.merge(), Some((Merge::Join(_), _))) {
        return None;
    }
    let (mut joins, mut start) = (Joins::default(), 0);
    for part in &planned.parts {
        let places = start..start + part.sources.len();
        start = places.end;
        if let Form::Rows(..) = part.form {
            continue;
        }
        let row = |at: usize| (at, flatten::ground_row(&procedure.clauses[at]).filter(|row| !row.is_empty()));
        for run in places.map(row).collect::<Vec<_>>().chunk_by(|a, b| a.1.is_some() && b.1.is_some()) {
            let first = run[0].0;
            match run.iter().map(|(_, row)| row.clone()).collect() {
                Some(rows) => joins.stated.push((&procedure.sources[first..first + run.len()], rows)),
                None => joins.rules.extend(rule::alternatives(&procedure.clauses[first])?),
            }
        }
    }
    (joins.rules.len() <= MAX_RULES).then_some(joins)
}
