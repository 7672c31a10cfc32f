//! A million rows, against SWI-Prolog's dynamic database; and the cost of a change.

use crate::Result;
use crate::engine::{self, OURS, SWI};
use crate::process::Run;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let probes = build("probes")?;
    let swi = suite.peer(SWI, engine::swi()).map(|swi| engine::swi_goal(&swi, "facts", "main"));
    let runs = suite.interleave(3, [Some(probes.clone().arg("lookups")), swi]);

    let mut table = Table::new(&["1,000,000 rows", OURS, SWI]);
    let mut row = |label, unit: Unit, figure: fn(&[Run]) -> Sample| {
        let samples = runs.each_ref().map(|runs| figure(runs));
        table.row(label, samples.iter().map(|sample| unit.median(sample)));
        samples
    };
    row("Loading", Unit::Seconds, |runs| Sample::printed(runs, "assert"));
    row("Building both indexes", Unit::Seconds, |runs| both(runs, "index"));
    let lookups = row("A million lookups by each column", Unit::Seconds, |runs| {
        &both(runs, "by") - &Sample::printed(runs, "keys_only").map(|time| 2.0 * time)
    });
    let peaks = row("Peak memory", Unit::Bytes, |runs| Sample::of(runs, |run| run.peak));

    let mut targets = Targets::new();
    targets.add("Peak memory with both indexes", &peaks[0], Unit::Bytes, Bound::AtMost(130e6));
    targets.add("Lookups: speed over SWI-Prolog's", &(&lookups[1] / &lookups[0]), Unit::Times, Bound::AtLeast(3.0));

    let mut changes = Table::new(&["Query, insert, query, remove", "10,000 rows", "1,000,000 rows"]);
    for (case, label) in [("insert", "first query finished"), ("insert-open", "first query still open")] {
        let runs = suite.interleave(3, ["10000", "1000000"].map(|rows| Some(probes.clone().args([case, rows]))));
        let times = runs.map(|runs| Sample::printed(&runs, "cpu"));
        changes.row(label, times.iter().map(|time| Unit::Seconds.median(time)));
        let label = format!("An insert among 100× the rows, {label}");
        targets.add(&label, &(&times[1] / &times[0]), Unit::Times, Bound::AtMost(5.0));
    }
    Ok(Findings { published: vec![table.finish()], printed: vec![changes.finish(), targets.finish()] })
}

/// The sum of a phase over the two columns.
fn both(runs: &[Run], phase: &str) -> Sample {
    &Sample::printed(runs, &format!("{phase}1")) + &Sample::printed(runs, &format!("{phase}2"))
}
