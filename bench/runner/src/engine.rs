//! The engines, and how each is found and started.

use crate::Result;
use crate::process::Job;
use crate::suite::{Suite, build, first_line, root, scratch};

pub const OURS: &str = "logic!";
pub const GNU: &str = "GNU Prolog";
pub const SWI: &str = "SWI-Prolog";
pub const PLAIN_RUST: &str = "plain Rust";

/// Prints every answer of `check/1`.
const CHECK: &str = "(check(V),write(V),nl,fail;true)";

pub struct Engine {
    pub name: &'static str,
    kind: Kind,
}

enum Kind {
    /// `ours`, with the loop in the query or, for `each`, one query per iteration.
    Ours {
        program: Job,
        strategy: &'static str,
        each: bool,
    },
    Gnu,
    Swi(Job),
    Scryer,
    Rust {
        program: Job,
        workloads: &'static [&'static str],
    },
}

impl Engine {
    pub fn ours(program: &Job, strategy: &'static str, each: bool) -> Self {
        Self { name: OURS, kind: Kind::Ours { program: program.clone(), strategy, each } }
    }

    /// The peers that are present, ready to run those of `workloads` that they can express.
    pub fn peers(suite: &mut Suite, workloads: &[&str]) -> Vec<Self> {
        let relational = &["nrev", "queens", "zebra", "splits"];
        let rust =
            |name, workloads| rust_peer(name).map(|(version, program)| (version, Kind::Rust { program, workloads }));
        let others = [
            ("Scryer", version("scryer-prolog").map(|version| (version, Kind::Scryer))),
            ("logru", rust("logru", relational)),
            ("canrun", rust("canrun", relational)),
            (PLAIN_RUST, rust("rust", &["nrev", "tak", "queens"])),
        ];
        let mut peers = Self::solvers(suite, workloads);
        peers.extend(Self::present(suite, others));
        peers
    }

    /// Those of the peers that can also run the models with finite domains.
    pub fn solvers(suite: &mut Suite, workloads: &[&str]) -> Vec<Self> {
        let swi = swi().map(|(version, program)| (version, Kind::Swi(program)));
        Self::present(suite, [(GNU, gnu(workloads)), (SWI, swi)])
    }

    fn present<const N: usize>(suite: &mut Suite, found: [(&'static str, Result<(String, Kind)>); N]) -> Vec<Self> {
        found.into_iter().filter_map(|(name, found)| Some(Self { name, kind: suite.peer(name, found)? })).collect()
    }

    pub fn expresses(&self, workload: &str) -> bool {
        !matches!(self.kind, Kind::Rust { workloads, .. } if !workloads.contains(&workload))
    }

    pub fn bench(&self, workload: &str, iterations: u64) -> Job {
        let count = iterations.to_string();
        match &self.kind {
            Kind::Ours { program, strategy, each } => {
                program.clone().args(each.then_some("each")).args([workload, strategy, &count])
            }
            Kind::Rust { program, .. } => program.clone().args([workload, &count]),
            _ => self.prolog(workload, &format!("bench({count})")),
        }
    }

    pub fn check(&self, workload: &str) -> Job {
        match &self.kind {
            Kind::Ours { program, strategy, .. } => program.clone().args(["check", workload, strategy]),
            Kind::Rust { program, .. } => program.clone().args(["check", workload]),
            _ => self.prolog(workload, CHECK),
        }
    }

    fn prolog(&self, workload: &str, goal: &str) -> Job {
        match &self.kind {
            Kind::Swi(program) => swi_goal(program, workload, goal),
            Kind::Scryer => Job::new("scryer-prolog").args(["-f", &source(workload), "-g", goal, "-g", "halt"]),
            _ => {
                let program = Job::new(scratch().join(format!("gprolog-{workload}"))).arg(goal);
                program.env("GLOBALSZ", "400000").env("LOCALSZ", "900000").env("TRAILSZ", "100000")
            }
        }
    }
}

fn source(name: &str) -> String {
    format!("prolog/{name}.pl")
}

/// The word of `program --version` that is a version number.
fn version(program: &str) -> Result<String> {
    let line = first_line(program, &["--version"]).ok_or(format!("no {program} on PATH"))?;
    let number = line.split_whitespace().find(|word| word.contains(|c: char| c.is_ascii_digit()));
    Ok(number.unwrap_or(&line).to_owned())
}

fn gnu(workloads: &[&str]) -> Result<(String, Kind)> {
    let version = version("gplc")?;
    for workload in workloads {
        let compile = Job::new("gplc").args(["--no-top-level", &source(workload), &source("gprolog_main"), "-o"]);
        compile.arg(scratch().join(format!("gprolog-{workload}"))).run()?;
    }
    Ok((version, Kind::Gnu))
}

pub fn swi() -> Result<(String, Job)> {
    Ok((version("swipl")?, Job::new("swipl").args(["-O", "-f", "none"])))
}

/// Runs `goal` against a file of `prolog/`.
pub fn swi_goal(swi: &Job, file: &str, goal: &str) -> Job {
    swi.clone().args(["-g", goal, "-t", "halt", &source(file)])
}

/// Builds a package of `peers/`.
pub fn rust_peer(name: &str) -> Result<(String, Job)> {
    let program = build(&format!("peer-{name}"))?;
    Ok((locked_version(name).unwrap_or_default(), program))
}

pub fn locked_version(package: &str) -> Option<String> {
    let lock = std::fs::read_to_string(root().join("Cargo.lock")).ok()?;
    let (_, rest) = lock.split_once(&format!("name = \"{package}\"\nversion = \""))?;
    Some(rest.split('"').next()?.to_owned())
}
