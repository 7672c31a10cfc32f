//! The generic relations whose answers may come from assumed facts of another type.
//!
//! Types are erased when a relation runs, so a generic `#[assumable]` relation sees the facts of all
//! its types, and so does a generic relation that calls it. A caller that knows the types refuses
//! the others. That is right unless one of them has been committed to or collected on the way.

use crate::analysis::graph::Graph;
use crate::syntax::{Block, Clause, Definition, Goal, GoalKind, Kind, Node, Term, TermKind};

/// For each definition, whether its callers are to check its answers against their types.
pub fn minding_call_types(block: &Block) -> Vec<bool> {
    let is_generic = |definition: &Definition| !definition.declaration.generics.is_empty();
    let sources: Vec<bool> = block
        .definitions
        .iter()
        .map(|definition| is_generic(definition) && definition.declaration.options.assumable)
        .collect();
    if !sources.contains(&true) {
        return sources;
    }
    let graph = Graph::new(block, |definition| {
        definition
            .clauses
            .iter()
            .filter(|_| is_generic(definition))
            .flat_map(Clause::nodes)
            .filter_map(Node::call)
            .collect()
    });
    let exposed = graph.reaching(sources.clone());
    let is_exposed =
        |node: Node<'_>| node.call().and_then(|call| graph.callee(call)).is_some_and(|callee| exposed[callee]);
    let picks_exposed = |clause: &Clause| {
        clause.nodes().any(|node| picks(node) && node.descendants().any(is_exposed))
            || clause.cuts() && clause.nodes().any(is_exposed)
    };
    let picking = block
        .definitions
        .iter()
        .map(|definition| is_generic(definition) && definition.clauses.iter().any(picks_exposed));
    let picking = graph.reaching(picking.collect());
    let is_goal = |at: usize| matches!(block.definitions[at].declaration.kind, Kind::Relation | Kind::Grammar);
    (0..sources.len()).map(|at| sources[at] || exposed[at] && !picking[at] && is_goal(at)).collect()
}

/// Whether what `node` gives depends on answers that it does not pass on one by one.
fn picks(node: Node<'_>) -> bool {
    matches!(
        node,
        Node::Goal(Goal { kind: GoalKind::Once(_) | GoalKind::If(..), .. })
            | Node::Term(Term {
                kind: TermKind::Collect(..) | TermKind::If(..) | TermKind::Lambda(..) | TermKind::Partial(_),
                ..
            })
    )
}
