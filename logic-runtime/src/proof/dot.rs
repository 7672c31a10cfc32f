//! A proof as a Graphviz graph.
//!
//! Its functions are `#[inline]` so that only a program that draws a proof compiles them.

use std::fmt::Write;
use std::sync::Arc;

use super::Proof;
use crate::hashing::Map;

/// The characters in a line of a label. Graphviz cannot lay out a very wide node.
const LINE_LENGTH: usize = 160;
/// Graphviz refuses a quoted string of over 16,384 bytes, and an escaped character has up to five.
const LINES_PER_STRING: usize = 16;
/// The lines in a label. Graphviz counts them in 16 bits.
const MAX_LINES: usize = 10_000;

impl Proof {
    /// The proof as a Graphviz graph. Goals that tabled answers share are drawn once.
    ///
    /// A long goal is wrapped. After 10,000 lines its label says how much is left out.
    #[must_use]
    #[inline]
    pub fn to_dot(&self) -> String {
        let mut dot = "digraph proof {\n  node [shape=box, fontname=\"monospace\"];\n".to_owned();
        let (mut numbers, mut pending) = (Map::<usize, usize>::default(), vec![(0, self)]);
        while let Some((number, proof)) = pending.pop() {
            // Writing to a `String` cannot fail.
            let _ = writeln!(dot, "  n{number} [label={}];", label(&[proof.goal(), proof.source()]));
            for premise in proof.premises() {
                let next = numbers.len() + 1;
                let child = *numbers.entry(Arc::as_ptr(&premise.0).addr()).or_insert(next);
                if child == next {
                    pending.push((child, premise));
                }
                let _ = writeln!(dot, "  n{number} -> n{child};");
            }
        }
        dot + "}\n"
    }
}

/// The paragraphs, one below the other, as quoted strings that DOT joins with `+`.
#[inline]
pub(crate) fn label(paragraphs: &[String]) -> String {
    let lines: Vec<String> = paragraphs.iter().flat_map(|text| wrap(text)).map(|line| escape(&line)).collect();
    let strings: Vec<String> = lines.chunks(LINES_PER_STRING).map(|lines| lines.join("\\n")).collect();
    format!("\"{}\"", strings.join("\\n\" + \""))
}

#[inline]
fn wrap(text: &str) -> Vec<String> {
    let mut rest = text.chars();
    let next_line = || Some(rest.by_ref().take(LINE_LENGTH).collect::<String>()).filter(|line| !line.is_empty());
    let mut lines: Vec<String> = std::iter::from_fn(next_line).take(MAX_LINES).collect();
    let left_out = rest.count();
    if left_out > 0 {
        lines.push(format!("… and {left_out} more characters"));
    }
    lines
}

/// Makes text safe inside a quoted DOT label, where `\` and `&` are also special.
#[inline]
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '"' | '\\' => escaped.extend(['\\', c]),
            '&' => escaped.push_str("&amp;"),
            _ if c.is_control() => escaped.push(' '),
            _ => escaped.push(c),
        }
    }
    escaped
}
