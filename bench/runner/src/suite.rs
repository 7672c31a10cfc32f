//! One section's run: its builds, its rounds and what went wrong.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::process::{Job, Run};

/// The `bench` directory.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the runner is inside bench/")
}

/// Where inputs, outputs and generated crates go.
pub fn scratch() -> PathBuf {
    root().join("target/scratch")
}

/// The first line that a command prints, if it is installed and succeeds.
pub fn first_line(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).current_dir(root()).output().ok()?;
    let text = String::from_utf8([output.stdout, output.stderr].concat()).ok()?;
    text.lines().next().filter(|_| output.status.success()).map(str::to_owned)
}

/// Builds one package on its own, in view of the user, so that no peer's features reach another package.
pub fn build(package: &str) -> Result<Job> {
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--release", "--target-dir", "target", "-p", package]).current_dir(root());
    if !cargo.status()?.success() {
        return Err(format!("{package} does not build").into());
    }
    Ok(Job::new(root().join("target/release").join(package)))
}

pub struct Suite {
    /// One short round, to see that everything runs.
    pub quick: bool,
    versions: Vec<String>,
    skipped: Vec<String>,
    failures: Vec<String>,
}

impl Suite {
    pub fn new(quick: bool) -> Result<Self> {
        std::fs::create_dir_all(scratch())?;
        let commit = first_line("git", &["rev-parse", "--short", "HEAD"]).map(|commit| format!("`logic!` at {commit}"));
        let rustc = first_line("rustc", &["-V"]).and_then(|line| Some(line.split(" (").next()?.to_owned()));
        Ok(Self { quick, versions: commit.into_iter().chain(rustc).collect(), skipped: vec![], failures: vec![] })
    }

    /// A peer, given its version and its command if it is installed and builds.
    pub fn peer<T>(&mut self, name: &str, found: Result<(String, T)>) -> Option<T> {
        match found {
            Ok((version, peer)) => {
                self.versions.push(format!("{name} {version}").trim_end().to_owned());
                Some(peer)
            }
            Err(reason) => {
                eprintln!("skipping {name}: {reason}");
                self.skipped.push(format!("{name} ({reason})"));
                None
            }
        }
    }

    pub fn fail(&mut self, job: &Job, reason: impl std::fmt::Display) {
        let failure = format!("**Failed:** `{}`: {reason}", job.describe());
        eprintln!("{failure}");
        self.failures.push(failure);
    }

    pub fn attempt(&mut self, job: &Job) -> Option<Run> {
        job.run().map_err(|error| self.fail(job, error)).ok()
    }

    /// The runs of each job, made in turn and from a different first job in each round, so that a slow
    /// spell of the machine falls on all alike. A job that is absent or ever fails has no runs.
    pub fn interleave_all(&mut self, rounds: usize, mut jobs: Vec<Option<Job>>) -> Vec<Vec<Run>> {
        let mut runs: Vec<Vec<Run>> = jobs.iter().map(|_| Vec::new()).collect();
        for round in 0..if self.quick { 1 } else { rounds } {
            for turn in 0..jobs.len() {
                let at = (round + turn) % jobs.len();
                match jobs[at].as_ref().and_then(|job| self.attempt(job)) {
                    Some(run) => runs[at].push(run),
                    None => (jobs[at], runs[at]) = (None, Vec::new()),
                }
            }
        }
        runs
    }

    pub fn interleave<const N: usize>(&mut self, rounds: usize, jobs: [Option<Job>; N]) -> [Vec<Run>; N] {
        let mut runs = self.interleave_all(rounds, jobs.into()).into_iter();
        std::array::from_fn(|_| runs.next().unwrap_or_default())
    }

    pub fn has_failures(&self) -> bool {
        !self.failures.is_empty()
    }

    /// The failures, and what the figures were measured on and with.
    pub fn footnotes(&self) -> Vec<String> {
        let mut stamp = format!("{}; {}.", hardware(), self.versions.join(", "));
        if !self.skipped.is_empty() {
            stamp += &format!(" Skipped: {}.", self.skipped.join(", "));
        }
        self.failures.iter().cloned().chain([format!("<sub>{stamp}</sub>")]).collect()
    }
}

fn hardware() -> String {
    let field = |file: &str, name: &str| {
        let text = std::fs::read_to_string(file).ok()?;
        Some(text.lines().find(|line| line.starts_with(name))?.split_once(':')?.1.trim().to_owned())
    };
    let cpu = field("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.to_owned());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let kibibytes =
        field("/proc/meminfo", "MemTotal").and_then(|text| text.trim_end_matches(" kB").parse::<u64>().ok());
    let memory = kibibytes.map(|kibibytes| format!(", {} GiB", kibibytes >> 20)).unwrap_or_default();
    format!("{cpu}, {cores} cores available{memory}, {}", std::env::consts::OS)
}
