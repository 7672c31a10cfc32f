//! The call graph.

use super::with_hir;
use crate::analysis::graph::Graph;
use crate::syntax::{Clause, Node};

/// `a`, `b` and `c` form a cycle with a short cut, which `top` calls, and which calls `leaf`.
const CALLS: &str = "
    rel top(x); top(x) :- a(x), elsewhere(x);
    #[table] rel a(x); a(x) :- b(x) | c(x);
    rel b(x); b(x) :- c(x);
    rel c(x); c(x) :- leaf(x), a(x);
    rel leaf(x); leaf(1);";

fn with_graph(test: impl FnOnce(&Graph<'_>)) {
    with_hir(CALLS, |block| {
        test(&Graph::new(block.source, |it| {
            it.clauses.iter().flat_map(Clause::nodes).filter_map(Node::call).collect()
        }));
    });
}

#[test]
fn a_component_is_what_can_reach_itself() {
    with_graph(|graph| {
        let with_a: Vec<bool> = graph.component.iter().map(|&component| component == graph.component[1]).collect();
        assert_eq!(with_a, [false, true, true, true, false]);
        assert_ne!(graph.component[0], graph.component[4]);
    });
}

#[test]
fn a_mark_spreads_to_callers_only() {
    with_graph(|graph| {
        assert_eq!(graph.reaching(vec![false, false, true, false, false]), [true, true, true, true, false]);
    });
}

#[test]
fn a_path_is_a_shortest_one() {
    with_graph(|graph| {
        assert_eq!(graph.show(&graph.path(1, 3)), "`a` → `c`");
        assert_eq!(graph.show(&graph.path(2, 1)), "`b` → `c` → `a`");
    });
}
