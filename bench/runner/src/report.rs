//! Figures and targets as Markdown.

use crate::sample::Sample;

const MISSING: &str = "–";

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    /// In powers of 1,000.
    Bytes,
    /// In powers of 1,024, as limits are set.
    Mebibytes,
    Times,
    Count,
}

impl Unit {
    pub fn format(self, value: f64) -> String {
        match self {
            Self::Seconds if value < 1e-6 => number(value * 1e9) + " ns",
            Self::Seconds if value < 1e-3 => number(value * 1e6) + " µs",
            Self::Seconds if value < 1.0 => number(value * 1e3) + " ms",
            Self::Seconds => number(value) + " s",
            Self::Bytes => number(value / 1e6) + " MB",
            Self::Mebibytes => number(value / f64::from(1 << 20)) + " MiB",
            Self::Times => number(value) + "×",
            Self::Count => number(value),
        }
    }

    pub fn median(self, sample: &Sample) -> String {
        sample.median().map_or(MISSING.into(), |median| self.format(median))
    }

    /// The median, then the least and the greatest if they differ.
    pub fn spread(self, sample: &Sample) -> String {
        let show = |value| if matches!(self, Self::Times) { number(value) } else { self.format(value) };
        match sample.spread().map(|(low, high)| (show(low), show(high))) {
            Some((low, high)) if low != high => format!("{} ({low}–{high})", self.median(sample)),
            _ => self.median(sample),
        }
    }
}

/// At least three significant digits from 1 up, with the thousands grouped.
fn number(value: f64) -> String {
    let decimals = if value < 10.0 { 2 } else { usize::from(value < 100.0) };
    let mut text = format!("{value:.decimals$}");
    if decimals > 0 {
        return text.trim_end_matches('0').trim_end_matches('.').to_owned();
    }
    for at in (1..text.len().saturating_sub(2)).rev().step_by(3) {
        text.insert(at, ',');
    }
    text
}

/// A column of labels, and columns of figures.
pub struct Table(String);

impl Table {
    pub fn new(headings: &[&str]) -> Self {
        Self(format!("| {} |\n|---|{}", headings.join(" | "), "--:|".repeat(headings.len() - 1)))
    }

    pub fn row(&mut self, label: &str, cells: impl IntoIterator<Item = String>) {
        self.0 += &format!("\n| {label} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
    }

    pub fn finish(self) -> String {
        self.0
    }
}

#[derive(Clone, Copy)]
pub enum Bound {
    AtLeast(f64),
    Above(f64),
    AtMost(f64),
    Below(f64),
}

/// What a section measured, as paragraphs and tables.
#[derive(Default)]
pub struct Findings {
    /// The figures for users, which go to the manual.
    pub published: Vec<String>,
    /// Targets and details, which are only printed.
    pub printed: Vec<String>,
}

/// Figures beside their targets. The median decides.
pub struct Targets {
    results: Table,
    shown: Table,
}

impl Targets {
    pub fn new() -> Self {
        let results = Table::new(&["Measure", "Figure", "Target", "Result"]);
        Self { results, shown: Table::new(&["Measure", "Figure"]) }
    }

    /// Adds a target whose figure is also published.
    pub fn show(&mut self, label: &str, sample: &Sample, unit: Unit, bound: Bound) {
        self.shown.row(label, [unit.spread(sample)]);
        self.add(label, sample, unit, bound);
    }

    pub fn add(&mut self, label: &str, sample: &Sample, unit: Unit, bound: Bound) {
        let (sign, limit, holds): (_, _, fn(&f64, &f64) -> bool) = match bound {
            Bound::AtLeast(limit) => ("≥", limit, f64::ge),
            Bound::Above(limit) => (">", limit, f64::gt),
            Bound::AtMost(limit) => ("≤", limit, f64::le),
            Bound::Below(limit) => ("<", limit, f64::lt),
        };
        let result = match sample.median() {
            Some(median) if holds(&median, &limit) => "met",
            Some(_) => "**missed**",
            None => "**not measured**",
        };
        self.results.row(label, [unit.spread(sample), format!("{sign} {}", unit.format(limit)), result.into()]);
    }

    pub fn finish(self) -> String {
        self.results.finish()
    }

    /// For a section that has no other table.
    pub fn into_findings(self) -> Findings {
        Findings { published: vec![self.shown.finish()], printed: vec![self.results.finish()] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        assert_eq!(
            [0.256, 2.0, 10.0, 12.34, 100.0, 1234.0, 1234567.0].map(number),
            ["0.26", "2", "10", "12.3", "100", "1,234", "1,234,567"]
        );
    }

    #[test]
    fn a_target_is_met_only_by_a_measurement() {
        for (figure, result) in [(Some(3.0), "| met |"), (Some(2.999), "**missed** |"), (None, "**not measured** |")] {
            let mut targets = Targets::new();
            targets.add("speed", &Sample::single(figure), Unit::Times, Bound::AtLeast(3.0));
            assert!(targets.finish().ends_with(result));
        }
    }
}
