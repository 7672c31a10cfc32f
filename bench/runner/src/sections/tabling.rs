//! Transitive closure, against SWI-Prolog's tabling and ascent.

use crate::Result;
use crate::engine::{self, OURS, SWI};
use crate::report::{Bound, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

pub fn measure(suite: &mut Suite) -> Result<Vec<String>> {
    let probes = build("probes")?;
    let swi = suite.peer(SWI, engine::swi());
    let ascent = suite.peer("ascent", engine::rust_peer("ascent"));
    let (mut table, mut targets) = (Table::new(&["Closure", OURS, SWI, "ascent"]), Targets::new());

    for (graph, answers) in [("cycle", 1_000_000.0), ("random", 2_550_107.0)] {
        let jobs = [
            Some(probes.clone().args(["closure", graph])),
            swi.as_ref().map(|swi| engine::swi_goal(swi, "path", &format!("main({graph})"))),
            ascent.clone().map(|ascent| ascent.arg(graph)),
        ];
        let runs = suite.interleave(3, jobs.map(|job| Some(job?.expecting("answers", answers))));
        let times = runs.each_ref().map(|runs| Sample::printed(runs, "cpu"));
        let peaks = runs.each_ref().map(|runs| Sample::of(runs, |run| run.peak));
        let cells = times
            .iter()
            .zip(&peaks)
            .map(|(time, peak)| format!("{}, {}", Unit::Seconds.median(time), Unit::Bytes.median(peak)));
        table.row(&format!("{graph}, {} answers", Unit::Count.format(answers)), cells);
        let mut add = |label, ratio, bound| targets.add(&format!("{graph}: {label}"), &ratio, Unit::Times, bound);
        add("speed over SWI-Prolog's", &times[1] / &times[0], Bound::AtLeast(4.0));
        add("time over ascent's", &times[0] / &times[2], Bound::AtMost(2.0));
        add("memory over SWI-Prolog's", &peaks[0] / &peaks[1], Bound::AtMost(1.0));
    }

    let [few, many] = suite.interleave(3, ["10000", "1000000"].map(|rows| Some(probes.clone().args(["reach", rows]))));
    for (figure, name, limit) in [("steps", "steps", 1.0), ("cpu", "time", 2.0)] {
        let ratio = &Sample::printed(&many, figure) / &Sample::printed(&few, figure);
        let label = format!("1,000 nodes from one source: {name} among 1,000,000 edges over 10,000");
        targets.add(&label, &ratio, Unit::Times, Bound::AtMost(limit));
    }
    Ok(vec![table.finish(), targets.finish()])
}
