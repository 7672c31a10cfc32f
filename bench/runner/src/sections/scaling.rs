//! Ten times the size must cost at most twelve times as much.

use crate::Result;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

/// The probe, its label and its larger size.
const CASES: [(&str, &str, u32); 7] = [
    ("accumulator", "Accumulators", 1_000_000),
    ("difference", "Difference lists of unbound variables", 1_000_000),
    ("member-bfs", "`member` under `Bfs`", 1_000_000),
    ("member-fair", "`member` under `Fair`", 1_000_000),
    ("waiting", "A chain of waiting goals", 100_000),
    ("differ", "`!=` on separate variables", 100_000),
    ("combinators", "Bytes parsed with `logic_runtime::parse`", 1_000_000),
];

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let probes = build("probes")?;
    let mut table = Table::new(&["Program", "Size", "At a tenth of it", "At that size"]);
    let mut targets = Targets::new();
    for (case, label, size) in CASES {
        let jobs =
            [size / 10, size].map(|size| Some(probes.clone().args(["scale", case, &size.to_string()]).cpu_limit(20)));
        let runs = suite.interleave(7, jobs);
        let [times, memory] = ["cpu", "grown"].map(|name| runs.each_ref().map(|runs| Sample::printed(runs, name)));
        let cells =
            [0, 1].map(|at| format!("{}, {}", Unit::Seconds.median(&times[at]), Unit::Bytes.median(&memory[at])));
        table.row(label, [Unit::Count.format(size.into())].into_iter().chain(cells));
        for (name, [small, large]) in [("time", times), ("memory", memory)] {
            targets.add(&format!("{label}: {name}"), &(&large / &small), Unit::Times, Bound::AtMost(12.0));
        }
    }
    Ok(Findings { published: vec![], printed: vec![table.finish(), targets.finish()] })
}
