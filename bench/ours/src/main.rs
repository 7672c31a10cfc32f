//! The workloads in `logic!`, translated clause for clause from `prolog/`.

mod workloads;

use std::process::ExitCode;

use workloads::{Repeat, WORKLOADS};

const USAGE: &str = "\
usage: ours <workload> <strategy> <iterations>        repeat inside one query, as bench/1 does
       ours each <workload> <strategy> <iterations>   one query per iteration
       ours check <workload> [strategy]               print the answer
       ours steps <workload> <strategy>               count the steps of one iteration
strategies: dfs diag bfs iddfs fair";

fn main() -> ExitCode {
    harness::main(run)
}

fn run(arguments: &[&str]) -> Result<(), Box<dyn std::error::Error>> {
    let usage = || format!("{USAGE}\nworkloads: {}", WORKLOADS.join(" "));
    let find = |name, strategy| workloads::find(name, strategy).ok_or_else(usage);
    match *arguments {
        ["check", name] => println!("{}", (find(name, "dfs")?.check)()?),
        ["check", name, strategy] => println!("{}", (find(name, strategy)?.check)()?),
        ["steps", name, strategy] => println!("steps={}", (find(name, strategy)?.steps)()?),
        ["each", name, strategy, count] => (find(name, strategy)?.run)(Repeat::Outside, count.parse()?)?,
        [name, strategy, count] => (find(name, strategy)?.run)(Repeat::Inside, count.parse()?)?,
        _ => return Err(usage().into()),
    }
    Ok(())
}
