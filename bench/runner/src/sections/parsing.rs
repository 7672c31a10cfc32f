//! A JSON grammar on 100 kB and 1 MB, against the same DCG in SWI-Prolog.

use crate::Result;
use crate::engine::{self, OURS, SWI};
use crate::process::Job;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build, root, scratch};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let probes = build("probes")?;
    let swi = suite.peer(SWI, engine::swi());
    let jobs = |bytes: usize| -> Result<[Option<Job>; 2]> {
        let (text, weight) = document(bytes);
        let path = scratch().join(format!("{bytes}.json"));
        std::fs::write(&path, text)?;
        let file = path.strip_prefix(root())?.display().to_string();
        let theirs = swi.as_ref().map(|swi| engine::swi_goal(swi, "json", &format!("main('{file}')")));
        Ok([Some(probes.clone().args(["json", &file])), theirs]
            .map(|job| Some(job?.expecting("answer", weight as f64))))
    };
    let runs = suite.interleave_all(7, [jobs(100_000)?, jobs(1_000_000)?].concat());
    let (small, large) = runs.split_at(2);

    let mut table = Table::new(&["Input", OURS, SWI]);
    for (label, runs) in [("100 kB", small), ("1 MB", large)] {
        let cells = runs.iter().map(|runs| {
            let (time, peak) = (Sample::printed(runs, "cpu"), Sample::of(runs, |run| run.peak));
            format!("{}, {}", Unit::Seconds.median(&time), Unit::Bytes.median(&peak))
        });
        table.row(label, cells);
    }
    let mut targets = Targets::new();
    for (figure, label) in [("cpu", "Time, 1 MB over 100 kB"), ("grown", "Memory growth, 1 MB over 100 kB")] {
        let ratio = &Sample::printed(&large[0], figure) / &Sample::printed(&small[0], figure);
        targets.add(label, &ratio, Unit::Times, Bound::AtMost(12.0));
    }
    let speed = &Sample::printed(&large[1], "cpu") / &Sample::printed(&large[0], "cpu");
    targets.add("Speed over SWI-Prolog's on 1 MB", &speed, Unit::Times, Bound::Above(1.0));
    Ok(Findings { published: vec![table.finish()], printed: vec![targets.finish()] })
}

/// An array of records of about `bytes`, and its weight: its numbers, plus one for each string value.
fn document(bytes: usize) -> (String, u64) {
    let (mut text, mut weight, mut id) = (String::from("[\n"), 0, 10_000);
    while text.len() < bytes {
        let (x, y) = (100 + id * 7 % 900, 100 + id * 13 % 900);
        text += &format!(
            r#"  {{"id": {id}, "name": "sensor {id}", "tags": ["north", "roof"], "at": {{"x": {x}, "y": {y}}}}},"#
        );
        text.push('\n');
        weight += id + x + y + 3;
        id += 1;
    }
    (text + "  {}\n]\n", weight)
}
