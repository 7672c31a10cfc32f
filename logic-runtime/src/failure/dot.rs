//! A failure as a Graphviz graph.

use std::fmt::Write;

use super::Failure;
use crate::proof::dot::label;

impl Failure {
    /// The tree as a Graphviz graph. The proof below a negation is one dashed node.
    #[must_use]
    #[inline]
    pub fn to_dot(&self) -> String {
        let mut dot = "digraph failure {\n  node [shape=box, fontname=\"monospace\"];\n".to_owned();
        // The number of the latest node at each depth.
        let mut path = Vec::new();
        for (number, (depth, failure)) in self.walk().enumerate() {
            // Writing to a `String` cannot fail.
            let _ = writeln!(dot, "  n{number} [label={}];", label(&[failure.heading(), failure.source()]));
            path.truncate(depth);
            if let Some(parent) = path.last() {
                let _ = writeln!(dot, "  n{parent} -> n{number};");
            }
            path.push(number);
            for (at, proof) in failure.proofs.iter().enumerate() {
                let lines = label(&Vec::from_iter(proof.to_string().lines().map(str::to_owned)));
                let _ =
                    writeln!(dot, "  p{number}_{at} [style=dashed, label={lines}];\n  n{number} -> p{number}_{at};");
            }
        }
        dot + "}\n"
    }
}
