//! What the call graph alone says of each procedure.

use crate::analysis::graph::Graph;
use crate::analysis::logical::{commits, eager_nodes};
use crate::syntax::{Block, Clause, Definition, Kind, Node};

pub struct Calls<'a> {
    graph: Graph<'a>,
    /// It calls out of the block or through a variable, however indirectly.
    pub leaves_block: Vec<bool>,
    /// Its answers may depend on how much is bound when it is called.
    pub minds_order: Vec<bool>,
}

impl<'a> Calls<'a> {
    pub fn new(block: &'a Block) -> Self {
        let all = |definition: &'a Definition| definition.clauses.iter().flat_map(Clause::nodes);
        let eager =
            |definition: &'a Definition| definition.clauses.iter().flat_map(Clause::parts).flat_map(eager_nodes);
        let graph = Graph::new(block, |definition| all(definition).filter_map(Node::call).collect());
        let is_unknown = |node: Node<'_>| node.call().is_some_and(|call| graph.callee(call).is_none());

        let leaving = block.definitions.iter().map(|definition| all(definition).any(is_unknown));
        let minding = block.definitions.iter().map(|definition| {
            let declaration = &definition.declaration;
            declaration.is_tabled()
                || declaration.kind == Kind::LazyFunction
                || eager(definition).any(|node| commits(node) || is_unknown(node))
        });
        let eager_graph = Graph::new(block, |definition| eager(definition).filter_map(Node::call).collect());
        Self {
            leaves_block: graph.reaching(leaving.collect()),
            minds_order: eager_graph.reaching(minding.collect()),
            graph,
        }
    }

    /// Whether `goal` has the same answers wherever it stands in a conjunction.
    pub fn ignores_order(&self, goal: Node<'_>) -> bool {
        let ignores = |call| self.graph.callee(call).is_some_and(|callee| !self.minds_order[callee]);
        eager_nodes(goal).all(|node| !commits(node) && node.call().is_none_or(ignores))
    }

    pub fn are_mutually_recursive(&self, a: usize, b: usize) -> bool {
        self.graph.component[a] == self.graph.component[b]
    }
}
