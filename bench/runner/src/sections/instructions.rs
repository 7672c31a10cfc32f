//! Instructions per iteration, which show a change of 1% between two commits where timings cannot.

use crate::Result;
use crate::process::Job;
use crate::report::{Findings, Table, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build, first_line, root, scratch};
use crate::workload::{APPLICATIONS, CLASSIC};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let version = first_line("valgrind", &["--version"]).ok_or("no valgrind on PATH".into());
    if suite.peer("Valgrind", version.map(|line| (line.replace("valgrind-", ""), ()))).is_none() {
        return Ok(Findings::default());
    }
    build("ours")?;
    let mut table = Table::new(&["Workload", "Instructions per iteration"]);
    for workload in CLASSIC.into_iter().chain(APPLICATIONS) {
        // The first iteration also pays for start-up and for growing the machine.
        let [one, three] = ["1", "3"].map(|iterations| instructions(suite, workload, iterations));
        table.row(workload, [Unit::Count.median(&(&three - &one).map(|count| count / 2.0))]);
    }
    Ok(Findings { published: vec![], printed: vec![table.finish()] })
}

fn instructions(suite: &mut Suite, workload: &str, iterations: &str) -> Sample {
    let counts = scratch().join("cachegrind.out");
    let valgrind = Job::new("valgrind").args(["--tool=cachegrind", "--cache-sim=no"]);
    let job =
        valgrind.arg(format!("--cachegrind-out-file={}", counts.strip_prefix(root()).unwrap_or(&counts).display()));
    let run = suite.attempt(&job.args(["target/release/ours", workload, "dfs", iterations]));
    let text = run.and_then(|_| std::fs::read_to_string(counts).ok()).unwrap_or_default();
    Sample::single(text.lines().find_map(|line| line.strip_prefix("summary:")?.trim().parse().ok()))
}
