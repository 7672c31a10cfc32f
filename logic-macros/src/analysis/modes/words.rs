//! Goals and variables as messages name them, and advice that several messages give.

use crate::syntax::{self, Goal, GoalKind, Node, Term, TermKind, print};

/// Longer source text is cut short.
const MAX_QUOTED: usize = 60;

// Advice that is the same whether the macro or rustc finds the fault.
pub const USE_ONCE: &str = "put `once` before it, or promise `nondet`";
pub const PROVIDE: &str = "provide for its failure with `if` or another clause, or promise `semidet`";

pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// Whether it is a place in a grammar's input, which the user did not write.
fn is_position(term: &Term) -> bool {
    term.as_var().is_some_and(|var| crate::hir::grammar::is_position(&var.name))
}

pub fn goal(node: Node<'_>) -> String {
    match node {
        Node::Goal(Goal { kind: GoalKind::Unify(input, Term { kind: TermKind::List(tokens, _), .. }), .. })
            if is_position(input) =>
        {
            let tokens: Vec<String> = tokens.iter().map(print::term).collect();
            format!("reading {}", quoted(&format!("[{}]", tokens.join(", "))))
        }
        _ => quoted(&print::source(node).text),
    }
}

pub fn variable(var: &syntax::Var) -> String {
    if crate::hir::grammar::is_position(&var.name) {
        "the rest of the input".to_owned()
    } else {
        format!("`{}`", var.name)
    }
}

/// "a", "a and b", "a, b and c".
pub fn list(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}
