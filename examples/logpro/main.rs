//! The Logpro system of Bernard Sufrin's course on logic programming. `README.md` has its notation.
//!
//! Clauses that are read become rows with variables, and `engine` is an interpreter for them in `logic!`.

mod console;
mod dialogue;
mod engine;
mod lexer;
mod operators;
mod parser;
mod printer;
mod program;
mod source;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use logic_runtime::search::{BreadthFirst, DepthFirst, Interleaved, IterativeDeepening};
use signal_hook::consts::SIGINT;

use self::console::{Console, say};
use self::dialogue::{Dialogue, Strategy, search};

const USAGE: &str = "usage: logpro [--strategy dfs|bfs|fair|iddfs] [file ...]";

fn options(mut arguments: impl Iterator<Item = OsString>) -> Option<(Strategy, Vec<PathBuf>)> {
    let (mut strategy, mut files): (Strategy, _) = (search::<DepthFirst>, Vec::new());
    while let Some(argument) = arguments.next() {
        if argument == "--strategy" {
            strategy = match arguments.next()?.to_str()? {
                "dfs" => search::<DepthFirst>,
                "bfs" => search::<BreadthFirst>,
                "fair" => search::<Interleaved>,
                "iddfs" => search::<IterativeDeepening>,
                _ => return None,
            };
        } else if argument.to_string_lossy().starts_with('-') {
            return None;
        } else {
            files.push(argument.into());
        }
    }
    Some((strategy, files))
}

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let (strategy, files) = options(std::env::args_os().skip(1)).ok_or(USAGE)?;
    let interrupt = Arc::new(AtomicBool::new(false));
    // A second Ctrl-C, before any search has stopped for the first, ends the program.
    signal_hook::flag::register_conditional_shutdown(SIGINT, 130, interrupt.clone())?;
    signal_hook::flag::register(SIGINT, interrupt.clone())?;

    let mut dialogue = Dialogue::new(Console::new()?, strategy, interrupt);
    say("logpro: end a clause with . and a question with ?");
    files.iter().for_each(|file| dialogue.load(file));
    dialogue.hold();
    Ok(())
}

fn main() -> ExitCode {
    run().map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("{error}");
        ExitCode::from(2)
    })
}
