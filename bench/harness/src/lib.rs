//! What the measured Rust programs share: a clock, their inputs and their command line.

pub mod clock;
pub mod graphs;
pub mod inputs;

use std::error::Error;
use std::process::ExitCode;

/// A workload as a peer runs it.
pub struct Workload {
    pub name: &'static str,
    /// Exhausts all answers this many times.
    pub bench: fn(u64),
    /// The answer, as Prolog writes it.
    pub check: fn() -> String,
}

/// Gives `run` the command line, and prints its error.
pub fn main(run: impl FnOnce(&[&str]) -> Result<(), Box<dyn Error>>) -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

/// Answers `<workload> <iterations>` and `check <workload>`.
pub fn serve(workloads: &[Workload]) -> ExitCode {
    let find = |name: &str| workloads.iter().find(|workload| workload.name == name);
    main(|arguments| {
        let done = match *arguments {
            ["check", name] => find(name).map(|workload| println!("{}", (workload.check)())),
            [name, count] => find(name).zip(count.parse().ok()).map(|(workload, count)| (workload.bench)(count)),
            _ => None,
        };
        done.ok_or_else(|| {
            let names: Vec<_> = workloads.iter().map(|workload| workload.name).collect();
            format!("arguments: <workload> <iterations>, or check <workload>\nworkloads: {}", names.join(" ")).into()
        })
    })
}
