//! Measurements of `logic!` that time one phase of a process. Each prints its figures as `name=value`.

mod bounded;
mod finite;
mod joins;
mod memory;
mod parsing;
mod puzzle;
mod quines;
mod scaling;
mod shared;
mod sieve;
mod small;
mod store;
mod textbook;

use std::process::ExitCode;

use logic_runtime::search::{BreadthFirst, DepthFirst, IterativeDeepening, MiniKanren, Parallel};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const USAGE: &str = "\
usage: probes small rule|facts|parallel
       probes quines kanren|textbook quines|twines|thrines
       probes puzzle lists|packed|rust
       probes finite dfs|bfs|iddfs|par queens|permutations|lopsided|range|triples|chain <size>
       probes table closure cycle|random <order>
       probes table points-to|generations|shortest|dead <size> <order>
       probes shared steady|changing|pages
       probes shared threads <count>
       probes lookups
       probes reach|insert|insert-open <rows>
       probes json <file>
       probes sieve <primes>
       probes scale accumulator|difference|member-bfs|member-fair|waiting|differ|combinators <size>
       probes bounded garbage|stream <size>
       probes runaway recursion|breadth|table <bytes>";

fn main() -> ExitCode {
    harness::main(run)
}

fn run(arguments: &[&str]) -> Outcome {
    let resident = memory::resident_peak()?;
    match *arguments {
        ["small", "rule"] => small::rule::<DepthFirst>(),
        ["small", "parallel"] => small::rule::<Parallel>(),
        ["quines", "kanren", kind] => quines::run::<MiniKanren>(kind),
        ["quines", "textbook", kind] => quines::run::<textbook::Textbook>(kind),
        ["puzzle", "lists"] => puzzle::lists(),
        ["puzzle", "packed"] => puzzle::packed(),
        ["puzzle", "rust"] => puzzle::rust(),
        ["finite", "dfs", shape, size] => finite::run::<DepthFirst>(shape, size.parse()?),
        ["finite", "bfs", shape, size] => finite::run::<BreadthFirst>(shape, size.parse()?),
        ["finite", "iddfs", shape, size] => finite::run::<IterativeDeepening>(shape, size.parse()?),
        ["finite", "par", shape, size] => finite::run::<Parallel>(shape, size.parse()?),
        ["small", "facts"] => small::facts(),
        ["table", program, input, order] => joins::run(program, input, order.parse()?),
        ["shared", "steady"] => shared::latency(false),
        ["shared", "changing"] => shared::latency(true),
        ["shared", "threads", count] => shared::throughput(count.parse()?),
        ["shared", "pages"] => shared::pages(),
        ["lookups"] => store::lookups(),
        ["reach", rows] => store::reach(rows.parse()?),
        ["insert", rows] => store::insert(rows.parse()?, false),
        ["insert-open", rows] => store::insert(rows.parse()?, true),
        ["json", file] => parsing::json(file),
        ["sieve", primes] => sieve::first(primes.parse()?),
        ["scale", case, size] => scaling::run(case, size.parse()?),
        ["bounded", case, size] => bounded::long_run(case, size.parse()?),
        ["runaway", case, bytes] => bounded::runaway(case, bytes.parse()?),
        _ => Err(USAGE.into()),
    }?;
    println!("grown={}", memory::resident_peak()? - resident);
    Ok(())
}

/// Fails the probe on a wrong answer.
fn expect<T: PartialEq + std::fmt::Debug>(found: T, expected: T) -> Outcome {
    if found == expected { Ok(()) } else { Err(format!("wrong answer: {found:?}, not {expected:?}").into()) }
}

/// The number of answers.
fn count<T>(mut answers: impl Iterator<Item = Result<T, logic_runtime::Error>>) -> Result<i64, logic_runtime::Error> {
    answers.try_fold(0, |count, answer| answer.map(|_| count + 1))
}
