//! Starting a small query and taking its answer.

use crate::Result;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let probes = build("probes")?;
    let runs = suite.interleave(7, ["rule", "facts"].map(|case| Some(probes.clone().args(["small", case]))));
    let (mut targets, mut table) = (Targets::new(), Table::new(&["Query", "Allocations"]));
    for (label, runs) in ["A join of clauses, `String` in and out", "A join of `Facts`, yes or no"].iter().zip(&runs) {
        targets.show(label, &Sample::printed(runs, "cpu"), Unit::Seconds, Bound::Below(1e-6));
        table.row(label, [Unit::Count.median(&Sample::printed(runs, "allocations"))]);
    }
    let mut findings = targets.into_findings();
    findings.printed.push(table.finish());
    Ok(findings)
}
