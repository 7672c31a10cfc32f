//! A failure as text.

use std::fmt;

use super::{Expectation, Failure, FailureKind};

const MAX_LINES: usize = 60;

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at position {}, expected ", self.position)?;
        for (at, expected) in self.expected.iter().enumerate() {
            let separator = if at + 1 == self.expected.len() { " or " } else { ", " };
            write!(f, "{}{expected}", if at == 0 { "" } else { separator })?;
        }
        match &self.found {
            Some(token) => write!(f, ", but found {token}"),
            None => f.write_str(", but the input ends"),
        }
    }
}

impl Failure {
    /// The goal, and what is to be said of it.
    pub(super) fn heading(&self) -> String {
        let remark = match (self.kind, &self.expectation) {
            (_, Some(expectation)) => &format!(": {expectation}"),
            (FailureKind::Call | FailureKind::Query | FailureKind::Fact, _) if !self.causes.is_empty() => "",
            (FailureKind::Call, _) if self.statement.site.is_in_library() => ": no answer",
            (FailureKind::Call, _) => ": no clause matches",
            (FailureKind::Fact, _) => ": no such fact",
            (FailureKind::Table, _) => ": no answer in its table",
            (FailureKind::Cycle, _) => ": a cycle",
            (FailureKind::Negation, _) => ": what it denies holds",
            (FailureKind::Test | FailureKind::Constraint | FailureKind::Query, _) => "",
        };
        let deeper = match self.omitted {
            0 => String::new(),
            1 => "… 1 call deeper: ".to_owned(),
            count => format!("… {count} calls deeper: "),
        };
        let more = if self.repeats == 0 { String::new() } else { format!(" (and {} more)", self.repeats) };
        format!("{deeper}{}{remark}{more}", self.goal().replace(['\n', '\r'], " "))
    }

    pub(super) fn source(&self) -> String {
        format!("{}:{}", self.file(), self.line())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        for (depth, failure) in self.walk() {
            let indent = "  ".repeat(depth);
            lines.push(format!("{indent}{}  [{}]", failure.heading(), failure.source()));
            for proof in &failure.proofs {
                lines.extend(proof.to_string().lines().map(|line| format!("{indent}  {line}")));
            }
        }
        if lines.len() > MAX_LINES && !f.alternate() {
            let left_out = lines.split_off(MAX_LINES - 1).len();
            lines.push(format!("… and {left_out} more lines"));
        }
        f.write_str(&lines.join("\n"))
    }
}
