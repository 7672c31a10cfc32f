//! Taking phrases from the prompt and from files, and showing answers one by one.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use logic_runtime::prelude::*;
use logic_runtime::{Error, ErrorKind};

use crate::console::{Console, Input, say};
use crate::engine::{self, Goal, solve_all};
use crate::operators::Operators;
use crate::parser::{Parser, Phrase, Question};
use crate::printer::{self, harmless};
use crate::program::{self, Program};
use crate::source::Source;

/// The values of a question's variables in each answer.
pub type Solutions = Box<dyn Iterator<Item = Result<Vec<Term>, Error>>>;

/// `search` under some strategy.
pub type Strategy = fn(&Facts, &Question, Arc<AtomicBool>) -> Solutions;

pub fn search<S: Search>(facts: &Facts, question: &Question, interrupt: Arc<AtomicBool>) -> Solutions {
    // As one value, the goals and the list share their variables.
    let task = (question.goals.clone(), Vec::from_iter(question.variables.iter().map(|(_, it)| it.clone())));
    let answers: Answers<S, Vec<Term>> = query!(facts, |values| task == (_goals, values), solve_all(_goals));
    Box::new(answers.cancel_on(interrupt))
}

pub struct Dialogue {
    program: Program,
    console: Console,
    strategy: Strategy,
    /// Set by Ctrl-C.
    interrupt: Arc<AtomicBool>,
    /// The files being loaded, each by the one before.
    loading: Vec<PathBuf>,
}

impl Dialogue {
    pub fn new(console: Console, strategy: Strategy, interrupt: Arc<AtomicBool>) -> Self {
        Self { program: Program::new(Operators::standard()), console, strategy, interrupt, loading: Vec::new() }
    }

    /// Takes what is typed, until the input ends.
    pub fn hold(&mut self) {
        let (mut typed, mut offset) = (Source::default(), 0);
        loop {
            let unfinished = match self.console.read(if typed.text.is_empty() { "-- " } else { "   " }) {
                Input::Line(line) => {
                    self.console.remember(&line);
                    typed.text += &(line + "\n");
                    self.take_phrases(&typed, offset, true)
                }
                Input::Interrupt => None,
                Input::End => break,
            };
            offset = unfinished.unwrap_or(0);
            if unfinished.is_none() {
                typed = Source { lines_before: typed.lines_before + typed.text.lines().count(), ..Source::default() };
            }
        }
        // This reports a phrase that was never finished.
        self.take_phrases(&typed, offset, false);
    }

    /// The clauses of a file take the place of those that it had when it was last loaded.
    pub fn load(&mut self, path: &Path) {
        let complain = |problem: &str| say(&harmless(&format!("error: cannot load {}: {problem}", path.display())));
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        match Source::read(path) {
            Err(problem) => complain(&problem),
            Ok(_) if self.loading.contains(&identity) => complain("it is being loaded already"),
            Ok(source) => {
                self.program.forget(&identity);
                self.loading.push(identity);
                self.take_phrases(&source, 0, false);
                self.loading.pop();
            }
        }
    }

    /// Acts on each phrase from `offset` on. If `more_may_come`, it returns where an unfinished one begins.
    fn take_phrases(&mut self, source: &Source, mut offset: usize, more_may_come: bool) -> Option<usize> {
        loop {
            let mut parser = Parser::new(&source.text, offset, &self.program.operators);
            match parser.phrase() {
                Ok(None) => return None,
                Ok(Some(phrase)) => {
                    offset = parser.offset();
                    self.act_on(phrase, source);
                }
                Err(error) if error.is_unfinished && more_may_come => return Some(offset),
                Err(error) => {
                    say(&source.describe(&error));
                    offset = parser.recover();
                }
            }
        }
    }

    fn act_on(&mut self, phrase: Phrase, source: &Source) {
        match phrase {
            Phrase::Clause(clause) => self.program.add(clause, self.loading.last().map(PathBuf::as_path)),
            Phrase::Question(question) => self.ask(&question),
            Phrase::Infix(priority, names) => names.iter().for_each(|name| self.program.declare(name, priority)),
            Phrase::Load(name) => {
                self.load(&source.file.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(name))
            }
        }
    }

    fn ask(&mut self, question: &Question) {
        self.note_unknown_relations(&question.goals);
        self.interrupt.store(false, Ordering::Relaxed);
        let before = engine::inferences();
        for solution in (self.strategy)(&self.program.facts, question, self.interrupt.clone()) {
            let values = match solution {
                Ok(values) => values,
                Err(error) => {
                    say(&harmless(&complaint(&error)));
                    break;
                }
            };
            let count = engine::inferences() - before;
            say(&format!("after {count} inference{}", if count == 1 { "" } else { "s" }));
            if !self.wants_more(&self.substitution(question, &values)) {
                break;
            }
        }
        self.interrupt.store(false, Ordering::Relaxed);
    }

    /// A misspelt name would otherwise look like a statement that is false.
    fn note_unknown_relations(&self, goals: &[Goal]) {
        for goal in goals {
            match goal {
                Goal::Once(goals) => self.note_unknown_relations(goals),
                Goal::Call(formula) => {
                    if let Some((name, arity)) = program::key(formula).filter(|key| !self.program.knows(key)) {
                        say(&format!("note: {name}/{arity} has no clauses"));
                    }
                }
            }
        }
    }

    /// As in the course, the last variable comes first.
    fn substitution(&self, question: &Question, values: &[Term]) -> String {
        let pairs = question.variables.iter().zip(values).rev();
        let bindings = Vec::from_iter(
            pairs.map(|((name, _), value)| format!("{name} = {}", printer::term(value, &self.program.operators))),
        );
        if bindings.is_empty() { "yes".to_owned() } else { bindings.join("  ") }
    }

    fn wants_more(&mut self, answer: &str) -> bool {
        let mut prompt = format!("{answer} ? ");
        loop {
            match self.console.read(&prompt) {
                Input::Line(reply) if reply.trim().is_empty() => return true,
                Input::Line(reply) if reply.trim() != "." => prompt = "Return for more, or . to stop ? ".to_owned(),
                _ => return false,
            }
        }
    }
}

fn complaint(error: &Error) -> String {
    match error.kind() {
        ErrorKind::Cancelled => "interrupted".to_owned(),
        ErrorKind::MemoryLimit => "error: out of memory; the search may have no end".to_owned(),
        ErrorKind::Floundered => {
            "error: `not`, `call` or another built-in relation needs a value that a variable never got".to_owned()
        }
        // The rest of the message is a place in the engine.
        _ => format!("error: {}", error.to_string().split(" (in `").next().unwrap_or_default()),
    }
}
