//! Sequents and derivations in the paper's notation.

use std::fmt;

use logic_runtime::{Term, View};

use crate::rules::{Derivation, Sequent};

fn list(terms: &[Term]) -> String {
    Vec::from_iter(terms.iter().map(condition)).join(", ")
}

fn condition(term: &Term) -> String {
    let infix = |a: &Term, operator: &str, b: &Term| format!("({}{operator}{})", condition(a), condition(b));
    match term.view() {
        View::Compound("and", [a, b]) => infix(a, ", ", b),
        View::Compound("or", [a, b]) => infix(a, "; ", b),
        View::Compound("arrow", [a, b]) => infix(a, " -> ", b),
        View::Compound(name, arguments) => format!("{name}({})", list(arguments)),
        View::Cons(head, tail) => match term.to::<Vec<Term>>() {
            Ok(elements) => format!("[{}]", list(&elements)),
            Err(_) => format!("[{}|{}]", condition(head), condition(tail)),
        },
        View::Symbol(name) => name.to_owned(),
        View::Variable(number) => format!("X{number}"),
        _ => term.to_string(),
    }
}

impl fmt::Display for Sequent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} \\- {}", list(&self.0), condition(&self.1)).trim_start())
    }
}

/// Each premise is on a line below its conclusion.
impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![(1, self)];
        while let Some((depth, Self(rule, sequent, premises))) = pending.pop() {
            writeln!(f, "{}{sequent}   [{rule}]", "  ".repeat(depth))?;
            pending.extend(premises.iter().rev().map(|premise| (depth + 1, premise)));
        }
        Ok(())
    }
}
