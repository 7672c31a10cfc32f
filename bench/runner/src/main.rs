//! Builds every engine that is present, measures, checks the answers and rewrites `docs/performance.md`.

mod chart;
mod docs;
mod engine;
mod process;
mod report;
mod sample;
mod sections;
mod suite;
mod user_crate;
mod workload;

use std::process::ExitCode;
use std::time::Instant;

use report::Findings;
use sections::{SECTIONS, Section};
use suite::Suite;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let (mut quick, mut chosen) = (false, Vec::new());
    for argument in std::env::args().skip(1) {
        match SECTIONS.iter().find(|section| section.name == argument) {
            Some(section) => chosen.push(section),
            None if argument == "--quick" => quick = true,
            None => {
                let names: Vec<_> = SECTIONS.iter().map(|section| section.name).collect();
                eprintln!("usage: cargo run --release -- [--quick] [section...]\nsections: {}", names.join(" "));
                return if argument == "--help" { ExitCode::SUCCESS } else { ExitCode::FAILURE };
            }
        }
    }
    if chosen.is_empty() {
        chosen.extend(SECTIONS);
    }

    let mut status = ExitCode::SUCCESS;
    for section in chosen {
        let start = Instant::now();
        eprintln!("== {}", section.name);
        if let Err(error) = run(section, quick) {
            eprintln!("error: {}: {error}", section.name);
            status = ExitCode::FAILURE;
        }
        eprintln!("== {} took {:.0} s", section.name, start.elapsed().as_secs_f64());
    }
    status
}

/// A missed target is a result. A crash or a wrong answer is published too, but is also an error.
fn run(section: &Section, quick: bool) -> Result<()> {
    let mut suite = Suite::new(quick)?;
    let Findings { published, printed } = (section.measure)(&mut suite)?;
    let text = |blocks: &[String]| [blocks, &suite.footnotes()].concat().join("\n\n");
    println!("## {}\n\n{}\n", section.name, text(&[published.clone(), printed].concat()));
    if !quick && !published.is_empty() {
        docs::replace_region(section.name, &text(&published))?;
    }
    if suite.has_failures() { Err("some programs failed or gave wrong answers".into()) } else { Ok(()) }
}
