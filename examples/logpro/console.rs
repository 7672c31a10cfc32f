//! Lines from the user: edited at a terminal, or else read from a pipe and echoed, so that the output is the whole dialogue.

use std::io::{self, BufRead, IsTerminal, Write};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::printer::harmless;

pub enum Input {
    Line(String),
    /// Ctrl-C.
    Interrupt,
    End,
}

pub struct Console(Option<DefaultEditor>);

/// Prints a line. It ends the program if nobody reads the output any more.
pub fn say(line: &str) {
    if writeln!(io::stdout(), "{line}").is_err() {
        std::process::exit(1);
    }
}

impl Console {
    pub fn new() -> rustyline::Result<Self> {
        io::stdin().is_terminal().then(DefaultEditor::new).transpose().map(Self)
    }

    pub fn read(&mut self, prompt: &str) -> Input {
        let Some(editor) = &mut self.0 else { return read_from_pipe(prompt) };
        match editor.readline(prompt) {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Interrupted) => Input::Interrupt,
            Err(_) => Input::End,
        }
    }

    pub fn remember(&mut self, line: &str) {
        if let Some(editor) = &mut self.0 {
            // History in memory cannot fail.
            let _ = editor.add_history_entry(line);
        }
    }
}

fn read_from_pipe(prompt: &str) -> Input {
    let mut bytes = Vec::new();
    let has_line = io::stdin().lock().read_until(b'\n', &mut bytes).is_ok_and(|length| length > 0);
    let line = String::from_utf8_lossy(&bytes).trim_end().to_owned();
    say(format!("{prompt}{}", harmless(&line)).trim_end());
    if has_line { Input::Line(line) } else { Input::End }
}
