//! The lazy sieve, whose steps must keep in proportion to its divisions.

use crate::Result;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let probes = build("probes")?;
    let runs = suite.interleave(5, ["100", "1000"].map(|primes| Some(probes.clone().args(["sieve", primes]))));
    let mut table = Table::new(&["Primes", "Time", "Divisions", "Steps", "Steps per division"]);
    let [few, many] = [("100", &runs[0]), ("1,000", &runs[1])].map(|(label, runs)| {
        let [time, divisions, steps] = ["cpu", "divisions", "steps"].map(|name| Sample::printed(runs, name));
        let rate = &steps / &divisions;
        let counts = [&divisions, &steps, &rate].map(|count| Unit::Count.median(count));
        table.row(label, [Unit::Seconds.median(&time)].into_iter().chain(counts));
        rate
    });
    let mut targets = Targets::new();
    targets.add("Steps per division, 1,000 primes over 100", &(&many / &few), Unit::Times, Bound::AtMost(1.2));
    Ok(Findings { published: vec![], printed: vec![table.finish(), targets.finish()] })
}
