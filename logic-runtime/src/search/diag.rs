//! Diagonal search: `alt` takes an answer from each side in turn, and `bind` reads the table of
//! the rest's answers along its diagonals.
//!
//! The stream is a tree, walked with a zipper: `focus` is the part being asked for an answer, and
//! `context` is the way back up.

use std::collections::VecDeque;
use std::mem::take;
use std::rc::Rc;

use super::branch::{Branch, Found, Outcome, Rest};
use super::run::Run;
use super::solution::Solution;
use super::tree::{Explore, strategy};
use crate::error::Error;
use crate::machine::Branching;

strategy! {
    /// The strategy of [`Diag`](crate::Diag): a diagonal `bind` and a shuffling `alt`.
    Diagonal
}

#[derive(Default)]
enum Stream {
    #[default]
    Empty,
    Branch(Branch),
    Shuffle(Box<(Stream, Stream)>),
    Table(Box<Table>),
}

/// A `bind`. Each answer of `source` starts a row. A diagonal takes one answer from each row,
/// oldest first, and then starts a new row.
struct Table {
    source: Stream,
    rest: Rest,
    /// The rows that this diagonal has still to visit, and those that it has.
    ahead: VecDeque<Stream>,
    behind: VecDeque<Stream>,
    started_row: bool,
}

enum Frame {
    /// The focus is the first of a shuffle, and this is the second.
    Shuffle(Stream),
    Source(Box<Table>),
    Row(Box<Table>),
}

pub struct Zipper {
    focus: Stream,
    context: Vec<Frame>,
    run: Rc<Run>,
}

impl Stream {
    fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    fn shuffle(self, second: Self) -> Self {
        if second.is_empty() { self } else { Self::Shuffle(Box::new((self, second))) }
    }

    /// A table that can only ever have one row is that row, so tail calls do not nest.
    fn table(mut table: Box<Table>) -> Self {
        if table.source.is_empty() && table.ahead.len() + table.behind.len() <= 1 {
            table.ahead.pop_front().or(table.behind.pop_front()).unwrap_or_default()
        } else {
            Self::Table(table)
        }
    }
}

impl Zipper {
    /// Moves the focus to the part of a table whose turn it is.
    fn enter(&mut self, mut table: Box<Table>) {
        if let Some(row) = table.ahead.pop_front() {
            self.focus = row;
            self.context.push(Frame::Row(table));
        } else if !std::mem::replace(&mut table.started_row, true) {
            self.focus = take(&mut table.source);
            self.context.push(Frame::Source(table));
        } else {
            (table.ahead, table.started_row) = (take(&mut table.behind), false);
            self.focus = Stream::Table(table);
        }
    }

    /// Carries an answer up. It comes out at the top, or starts a row on the way.
    fn deliver(&mut self, solution: Solution) -> Found {
        while let Some(frame) = self.context.pop() {
            let remainder = take(&mut self.focus);
            match frame {
                Frame::Shuffle(second) => self.focus = second.shuffle(remainder),
                Frame::Row(mut table) => {
                    table.behind.extend(Some(remainder).filter(|row| !row.is_empty()));
                    self.focus = Stream::table(table);
                }
                Frame::Source(mut table) => {
                    let rest = table.rest.clone();
                    table.source = remainder;
                    if !table.source.is_empty() || !table.behind.is_empty() {
                        self.context.push(Frame::Row(table));
                    }
                    self.focus = Stream::Branch(rest.resume(solution));
                    return Found::Nothing;
                }
            }
        }
        Found::Solution(solution)
    }

    fn run(&mut self, branch: Branch) -> Result<Found, Error> {
        // Nothing else runs until this branch has an event, so it may run far.
        let (steps, outcome) = branch
            .leap(Branching::Splitting, 1 << 20, |_, second| self.context.push(Frame::Shuffle(Stream::Branch(second))));
        self.run.charge(steps)?;
        match outcome {
            Outcome::Failed => {}
            Outcome::Solved(solution) => return Ok(self.deliver(solution)),
            Outcome::Paused(branch) => self.focus = Stream::Branch(branch),
            Outcome::Conjoined(first, rest) => {
                let table = Table {
                    source: Stream::Empty,
                    rest,
                    ahead: VecDeque::new(),
                    behind: VecDeque::new(),
                    started_row: true,
                };
                self.context.push(Frame::Source(Box::new(table)));
                self.focus = Stream::Branch(first);
            }
        }
        Ok(Found::Nothing)
    }
}

impl Explore for Diagonal {
    type State = Zipper;

    fn start(root: Branch) -> Zipper {
        Zipper { run: root.run.clone(), focus: Stream::Branch(root), context: Vec::new() }
    }

    fn explore(zipper: &mut Zipper) -> Result<Found, Error> {
        loop {
            match take(&mut zipper.focus) {
                Stream::Branch(branch) => return zipper.run(branch),
                Stream::Table(table) => zipper.enter(table),
                Stream::Shuffle(pair) => {
                    zipper.focus = pair.0;
                    zipper.context.push(Frame::Shuffle(pair.1));
                }
                Stream::Empty => match zipper.context.pop() {
                    None => return Ok(Found::End),
                    Some(Frame::Shuffle(second)) => zipper.focus = second,
                    Some(Frame::Source(table) | Frame::Row(table)) => zipper.focus = Stream::table(table),
                },
            }
        }
    }
}

impl Drop for Zipper {
    fn drop(&mut self) {
        let unframe = |frame| match frame {
            Frame::Shuffle(stream) => stream,
            Frame::Source(table) | Frame::Row(table) => Stream::Table(table),
        };
        let mut streams: Vec<Stream> = self.context.drain(..).map(unframe).chain([take(&mut self.focus)]).collect();
        while let Some(stream) = streams.pop() {
            match stream {
                Stream::Shuffle(pair) => streams.extend([pair.0, pair.1]),
                Stream::Table(table) => {
                    streams.extend(table.ahead.into_iter().chain(table.behind).chain([table.source]))
                }
                Stream::Empty | Stream::Branch(_) => {}
            }
        }
    }
}
