//! Tabled programs against ascent and SWI-Prolog, and in every order of their goals.

use crate::Result;
use crate::engine::{self, OURS, SWI};
use crate::process::Job;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

/// A program, its input, and how many answers it has.
const CASES: [(&str, &str, f64); 8] = [
    ("closure", "cycle", 1_000_000.0),
    ("closure", "random", 2_550_107.0),
    ("points-to", "50000", 21_705.0),
    ("points-to", "500000", 220_128.0),
    ("generations", "50000", 830_846.0),
    ("shortest", "50000", 9_929.0),
    ("shortest", "500000", 99_316.0),
    ("dead", "200000", 100_000.0),
];

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let probes = build("probes")?;
    let swi = suite.peer(SWI, engine::swi());
    let ascent = suite.peer("ascent", engine::rust_peer("ascent"));
    let (mut table, mut targets) = (Table::new(&["Program", "Answers", OURS, "ascent", SWI]), Targets::new());

    for (program, input, answers) in CASES {
        let (name, is_closure) = (format!("{program}, {input}"), program == "closure");
        let ours = |order: usize| {
            probes.clone().args(["table", program, input, &order.to_string()]).expecting("answers", answers)
        };
        let peers = [
            ascent.clone().filter(|_| program != "dead").map(|ascent| ascent.args([program, input])),
            swi.as_ref().filter(|_| is_closure).map(|swi| engine::swi_goal(swi, "path", &format!("main({input})"))),
        ];
        let [ascent, swi] = peers.map(|job| Some(job?.expecting("answers", answers)));
        let runs = suite.interleave(5, [Some(ours(0)), ascent, swi]);
        let times = runs.each_ref().map(|runs| Sample::printed(runs, "cpu"));
        let peaks = runs.each_ref().map(|runs| Sample::of(runs, |run| run.peak));
        let cells = times.iter().zip(&peaks).map(|(time, peak)| match time.median() {
            Some(_) => format!("{}, {}", Unit::Seconds.median(time), Unit::Bytes.median(peak)),
            None => Unit::Seconds.median(time),
        });
        table.row(&name, [Unit::Count.format(answers)].into_iter().chain(cells));

        let mut add = |label: &str, ratio, limit| {
            targets.add(&format!("{name}: {label}"), &ratio, Unit::Times, Bound::AtMost(limit))
        };
        if program != "dead" {
            add("time over ascent's", &times[0] / &times[1], if is_closure { 1.0 } else { 3.0 });
        }
        if is_closure {
            add("memory over ascent's", &peaks[0] / &peaks[1], 1.5);
        }
        let orders = Sample::printed(&runs[0], "orders").median().unwrap_or(0.0) as usize;
        add(&format!("worst of {orders} goal orders over the best"), spread(suite, (0..orders).map(ours)), 5.0);
    }

    let [few, many] = suite.interleave(3, ["10000", "1000000"].map(|rows| Some(probes.clone().args(["reach", rows]))));
    for (figure, name, limit) in [("steps", "steps", 1.0), ("cpu", "time", 2.0)] {
        let ratio = &Sample::printed(&many, figure) / &Sample::printed(&few, figure);
        let label = format!("1,000 nodes from one source: {name} among 1,000,000 edges over 10,000");
        targets.add(&label, &ratio, Unit::Times, Bound::AtMost(limit));
    }
    Ok(Findings { published: vec![table.finish()], printed: vec![targets.finish()] })
}

/// The median time of the slowest job over that of the fastest.
fn spread(suite: &mut Suite, jobs: impl Iterator<Item = Job>) -> Sample {
    let runs = suite.interleave_all(3, jobs.map(Some).collect());
    let medians: Option<Vec<f64>> = runs.iter().map(|runs| Sample::printed(runs, "cpu").median()).collect();
    let extreme = |pick: fn(f64, f64) -> f64| Sample::single(medians.iter().flatten().copied().reduce(pick));
    &extreme(f64::max) / &extreme(f64::min)
}
