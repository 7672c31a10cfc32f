//! Naive reverse as clauses that arrive at run time, beside the compiled relation.

use std::process::Command;

use crate::Result;
use crate::engine::Engine;
use crate::process::Job;
use crate::report::{Findings, Table, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build, root, scratch};
use crate::workload;

const ITERATIONS: u32 = 1000;
const INFERENCES: f64 = 496.0;

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--release", "--example", "logpro", "--target-dir", "target"]).current_dir(root().join(".."));
    if !cargo.status()?.success() {
        return Err("the logpro example does not build".into());
    }
    let question = scratch().join("bench.lp");
    std::fs::write(&question, format!("bench({ITERATIONS})?"))?;
    let job = Job::new(root().join("../target/release/examples/logpro")).arg("prolog/nrev.lp").arg(question);
    if !job.run()?.output.contains("30 : 29 : 28") {
        suite.fail(&job, "wrong answer".to_owned());
    }
    let [runs] = suite.interleave(7, [Some(job)]);
    let interpreted = Sample::of(&runs, |run| run.cpu / f64::from(ITERATIONS + 1));
    let compiled = workload::time(suite, "nrev", &[Engine::ours(&build("ours")?, "dfs", false)]).remove(0).time;

    let mut table = Table::new(&["nrev", "Iteration", "Inference", "Time over compiled"]);
    for (label, time) in [("compiled", &compiled), ("in `logpro`", &interpreted)] {
        let inference = time.clone().map(|seconds| seconds / INFERENCES);
        table.row(
            label,
            [Unit::Seconds.median(time), Unit::Seconds.median(&inference), Unit::Times.median(&(time / &compiled))],
        );
    }
    Ok(Findings { published: vec![table.finish()], printed: vec![] })
}
