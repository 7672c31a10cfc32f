//! The definitions whose answers to a call are just those of a more general call that fit it.
//!
//! Only such a table can answer one call from the table of another.

use std::collections::HashSet;

use syn::Path;

use super::graph::Graph;
use crate::syntax::{Block, Call, Clause, Definition, Goal, GoalKind, Kind, Node, Term, TermKind, print};

pub enum Logical<'a> {
    No,
    Yes,
    /// For a table, if these callees of other blocks are.
    If(Vec<&'a Path>),
}

/// `node` and all in it, but for what is inside goals that wait until all they share is ground.
pub fn eager_nodes(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let mut pending = vec![node];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        let waits = matches!(
            node,
            Node::Goal(Goal { kind: GoalKind::Not(_), .. }) | Node::Term(Term { kind: TermKind::Collect(..), .. })
        );
        pending.extend(node.children().into_iter().filter(|_| !waits));
        Some(node)
    })
}

pub fn commits(node: Node<'_>) -> bool {
    use GoalKind::{Assume, Cut, If, Once, Refute};
    matches!(
        node,
        Node::Goal(Goal { kind: Cut | If(..) | Once(_) | Refute(_) | Assume(..), .. })
            | Node::Term(Term { kind: TermKind::If(..), .. })
    )
}

fn nodes(definition: &Definition) -> impl Iterator<Item = Node<'_>> {
    definition.clauses.iter().flat_map(Clause::parts).flat_map(eager_nodes)
}

/// One for each definition.
pub fn classify(block: &Block) -> Vec<Logical<'_>> {
    let graph = Graph::new(block, |definition| nodes(definition).filter_map(Node::call).collect());
    // Which declaration a name stands for may depend on `cfg`.
    let is_outside = |call: &&Call| {
        graph.callee(call).is_none_or(|callee| !block.definitions[callee].declaration.conditions().is_empty())
    };
    let outside: Vec<Vec<&Call>> =
        block.definitions.iter().map(|it| nodes(it).filter_map(Node::call).filter(is_outside).collect()).collect();
    let picks = |definition: &Definition| {
        let declaration = &definition.declaration;
        matches!(declaration.kind, Kind::LazyFunction | Kind::Broken(_))
            || declaration.merge().is_some()
            || nodes(definition).any(|node| commits(node) || node.call().is_some_and(|call| call.variable.is_some()))
    };
    let picks = graph.reaching(block.definitions.iter().map(picks).collect());
    let leaves = graph.reaching(outside.iter().map(|calls| !calls.is_empty()).collect());
    let classify = |(at, definition): (usize, &Definition)| match (picks[at], leaves[at]) {
        (false, false) => Logical::Yes,
        (false, true) if definition.declaration.is_tabled() => {
            let callers =
                graph.reached_from([at], |callee| block.definitions[callee].declaration.conditions().is_empty());
            let (paths, mut seen) =
                (callers.into_iter().flat_map(|it| &outside[it]).map(|call| &call.path), HashSet::new());
            Logical::If(paths.filter(|path| seen.insert(print::tokens(path))).collect())
        }
        _ => Logical::No,
    };
    block.definitions.iter().enumerate().map(classify).collect()
}
