//! `Kanren`, `Cheapest`, `Par` and `Iddfs`, each beside what a user would do without it.

use crate::Result;
use crate::process::Job;
use crate::report::{Bound, Findings, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let (probes, mut targets) = (build("probes")?, Targets::new());
    kanren(suite, &probes, &mut targets);
    cheapest(suite, &probes, &mut targets);
    parallel(suite, &probes, &mut targets);
    deepening(suite, &probes, &build("ours")?, &mut targets);
    Ok(targets.into_findings())
}

fn kanren(suite: &mut Suite, probes: &Job, targets: &mut Targets) {
    for (count, kind) in [(100, "quines"), (15, "twines"), (2, "thrines")] {
        let jobs = ["kanren", "textbook"].map(|strategy| Some(probes.clone().args(["quines", strategy, kind])));
        let [ours, theirs] = suite.interleave(7, jobs);
        let speed = &Sample::printed(&theirs, "cpu") / &Sample::printed(&ours, "cpu");
        targets.show(&format!("`Kanren`, {count} {kind}: speed"), &speed, Unit::Times, Bound::AtLeast(3.0));
        let memory = &Sample::of(&ours, |run| run.peak) / &Sample::of(&theirs, |run| run.peak);
        targets.add(&format!("`Kanren`, {count} {kind}: memory"), &memory, Unit::Times, Bound::AtMost(1.0));
    }
}

fn cheapest(suite: &mut Suite, probes: &Job, targets: &mut Targets) {
    let jobs = ["lists", "packed", "rust"].map(|model| Some(probes.clone().args(["puzzle", model])));
    let [lists, packed, rust] = suite.interleave(7, jobs).map(|runs| Sample::printed(&runs, "cpu"));
    for (board, time) in [("a list", lists), ("a number", packed)] {
        targets.show(
            &format!("`Cheapest`, the board as {board}: time"),
            &(&time / &rust),
            Unit::Times,
            Bound::AtMost(10.0),
        );
    }
}

fn parallel(suite: &mut Suite, probes: &Job, targets: &mut Targets) {
    for (label, shape, size) in [("12 queens", "queens", "12"), ("a lopsided tree", "lopsided", "20000000")] {
        let jobs = ["dfs", "par"].map(|strategy| Some(probes.clone().args(["finite", strategy, shape, size])));
        let [one, all] = suite.interleave(21, jobs);
        if Sample::printed(&one, "answers").spread() != Sample::printed(&all, "answers").spread() {
            suite.fail(&probes.clone().args(["finite", "par", shape, size]), "its answers are not those of `Dfs`");
        }
        let speed = &Sample::printed(&one, "wall") / &Sample::printed(&all, "wall");
        targets.show(&format!("`Par`, {label}: speed"), &speed, Unit::Times, Bound::AtLeast(1.7));
    }
    let jobs = ["rule", "parallel"].map(|case| Some(probes.clone().args(["small", case])));
    let [one, all] = suite.interleave(7, jobs).map(|runs| Sample::printed(&runs, "cpu"));
    targets.show("`Par`, a small query: time", &(&all / &one), Unit::Times, Bound::AtMost(1.2));
}

fn deepening(suite: &mut Suite, probes: &Job, ours: &Job, targets: &mut Targets) {
    let mut compare = |label: &str, job: &dyn Fn(&str) -> Job| {
        let jobs = ["bfs", "iddfs"].map(|strategy| Some(job(strategy)));
        let [once, again] = suite.interleave(1, jobs).map(|runs| Sample::printed(&runs, "steps"));
        targets.show(&format!("`Iddfs`, {label}: steps"), &(&again / &once), Unit::Times, Bound::AtMost(10.0));
    };
    for workload in ["zebra", "sendmore", "queens8"] {
        compare(workload, &|strategy| ours.clone().args(["steps", workload, strategy]));
    }
    for (label, shape, size) in
        [("a long, thin search", "chain", "100000"), ("the permutations of 8", "permutations", "8")]
    {
        compare(label, &|strategy| probes.clone().args(["finite", strategy, shape, size]));
    }
}
