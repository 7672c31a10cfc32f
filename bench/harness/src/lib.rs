//! What the measured Rust programs share: a clock, their inputs and the peers' command line.

pub mod clock;
pub mod graphs;

use std::process::ExitCode;

/// A workload as a peer runs it.
pub struct Workload {
    pub name: &'static str,
    /// Exhausts all answers this many times.
    pub bench: fn(u64),
    /// The answer, as Prolog writes it.
    pub check: fn() -> String,
}

/// Answers `<workload> <iterations>` and `check <workload>`.
pub fn serve(workloads: &[Workload]) -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let find = |name: &str| workloads.iter().find(|workload| workload.name == name);
    let done = match arguments.as_slice() {
        [check, name] if check == "check" => find(name).map(|workload| println!("{}", (workload.check)())),
        [name, count] => find(name).zip(count.parse().ok()).map(|(workload, count)| (workload.bench)(count)),
        _ => None,
    };
    if done.is_none() {
        let names: Vec<_> = workloads.iter().map(|workload| workload.name).collect();
        eprintln!("arguments: <workload> <iterations>, or check <workload>\nworkloads: {}", names.join(" "));
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
