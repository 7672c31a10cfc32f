//! miniKanren's search.
//!
//! A stream is a sequence of *items*: answers, and steps. `alt` takes an item from each side in turn. `bind` passes
//! steps on, and turns an answer into the `alt` of the rest's items for it and all that comes later.
//!
//! Items taken one at a time would each walk the tree, and move the heap to a distant branch. So a stream is asked for
//! many steps at once, and keeps those that are not yet due. The sequence is the same.

use std::mem::take;
use std::rc::Rc;

use super::branch::{Branch, Found, Outcome, Rest};
use super::run::Run;
use super::slab::Slab;
use super::solution::Solution;
use super::tree::{Explore, strategy};
use crate::error::Error;
use crate::machine::Branching;

strategy! {
    /// The strategy of [`Kanren`](crate::Kanren): the two sides of a choice share the steps equally.
    MiniKanren
}

/// The steps so far, over those that are asked for at once. This bounds what is wasted if the search ends early.
const BATCH_RATIO: u64 = 4;

/// In a long search it costs more to reach a branch than to run it, so each is run a little further than is wanted.
const LONG_SEARCH: u64 = 1024;
const EXTRA_STEPS: u64 = 2;

/// Some steps that have been taken, and what comes after them.
#[derive(Clone, Copy, Default)]
struct Stream {
    steps: u64,
    then: Next,
}

/// Each has a number in the slab of its kind.
#[derive(Clone, Copy, Default)]
enum Next {
    #[default]
    End,
    Answer(u32),
    Branch(u32),
    Alt(u32),
    Bind(u32),
}

/// Where a stream is kept.
#[derive(Clone, Copy)]
enum Place {
    Root,
    First(u32),
    Second(u32),
    Source(u32),
}

pub struct Streams {
    root: Stream,
    /// Each with what comes after it.
    answers: Slab<(Solution, Stream)>,
    branches: Slab<Branch>,
    /// The first has the next turn.
    alts: Slab<[Stream; 2]>,
    binds: Slab<(Stream, Rest)>,
    /// The streams around the one being worked on, each with the steps that are wanted of it.
    pending: Vec<(Place, u64)>,
    steps: u64,
    run: Rc<Run>,
}

impl Stream {
    fn of(then: Next) -> Self {
        Self { steps: 0, then }
    }

    fn is_empty(self) -> bool {
        self.steps == 0 && matches!(self.then, Next::End)
    }

    /// Whether it has so many steps, or an answer or its end before that.
    fn shows(self, wanted: u64) -> bool {
        self.steps >= wanted || matches!(self.then, Next::End | Next::Answer(_))
    }

    fn after(self, steps: u64) -> Self {
        Self { steps: self.steps + steps, ..self }
    }
}

impl Streams {
    #[inline(always)]
    fn at(&mut self, place: Place) -> &mut Stream {
        match place {
            Place::Root => &mut self.root,
            Place::First(alt) => &mut self.alts[alt][0],
            Place::Second(alt) => &mut self.alts[alt][1],
            Place::Source(bind) => &mut self.binds[bind].0,
        }
    }

    /// Works until the root shows `wanted` steps.
    fn work(&mut self, wanted: u64) -> Result<(), Error> {
        let (mut place, mut wanted) = (Place::Root, wanted);
        let extra_steps = if self.steps < LONG_SEARCH { 0 } else { EXTRA_STEPS };
        // The depth of the branch that has been asked for those.
        let mut extended = usize::MAX;
        loop {
            let stream = *self.at(place);
            if stream.shows(wanted) {
                if self.pending.len() == extended {
                    extended = usize::MAX;
                }
                let Some(outer) = self.pending.pop() else { return Ok(()) };
                (place, wanted) = outer;
            } else if let Some(part) = self.unknown_part(stream.then, wanted - stream.steps) {
                self.pending.push((place, wanted));
                (place, wanted) = part;
            } else {
                if matches!(stream.then, Next::Branch(_)) && extended == usize::MAX {
                    (extended, wanted) = (self.pending.len(), wanted + extra_steps);
                }
                *self.at(place) = self.unfold(stream.then, wanted - stream.steps)?.after(stream.steps);
            }
        }
    }

    /// A part of `next` that does not yet show its share of the `wanted` steps.
    #[inline(always)]
    fn unknown_part(&self, next: Next, wanted: u64) -> Option<(Place, u64)> {
        let unknown = |stream: Stream, place, share| (!stream.shows(share)).then_some((place, share));
        match next {
            Next::Alt(alt) => {
                let [first, second] = self.alts[alt];
                unknown(first, Place::First(alt), wanted.div_ceil(2))
                    .or_else(|| unknown(second, Place::Second(alt), first.steps.min(wanted / 2)))
            }
            Next::Bind(bind) => unknown(self.binds[bind].0, Place::Source(bind), wanted),
            _ => None,
        }
    }

    #[inline(always)]
    fn unfold(&mut self, next: Next, wanted: u64) -> Result<Stream, Error> {
        match next {
            Next::Alt(alt) => Ok(self.merge(alt)),
            Next::Bind(bind) => Ok(self.feed(bind)),
            Next::Branch(branch) => self.run_branch(branch, wanted),
            Next::End | Next::Answer(_) => Ok(Stream::of(next)),
        }
    }

    /// Takes items from both sides in turn, for as long as they are known.
    #[inline(always)]
    fn merge(&mut self, alt: u32) -> Stream {
        let [mut first, mut second] = self.alts[alt];
        let rounds = first.steps.min(second.steps);
        let extra = u64::from(first.steps > rounds);
        (first.steps, second.steps) = (first.steps - rounds - extra, second.steps - rounds);
        if extra == 1 {
            (first, second) = (second, first);
        }
        let rest = if let Next::Answer(answer) = first.then {
            self.answers[answer].1 = self.update_alt(alt, [second, self.answers[answer].1]);
            first
        } else {
            self.update_alt(alt, [first, second])
        };
        rest.after(2 * rounds + extra)
    }

    #[inline(always)]
    fn update_alt(&mut self, alt: u32, [first, second]: [Stream; 2]) -> Stream {
        if first.is_empty() || second.is_empty() {
            self.alts.remove(alt);
            return if first.is_empty() { second } else { first };
        }
        self.alts[alt] = [first, second];
        Stream::of(Next::Alt(alt))
    }

    /// Passes on the steps of a source, and starts the rest on its answer.
    #[inline(always)]
    fn feed(&mut self, bind: u32) -> Stream {
        let source = &mut self.binds[bind].0;
        let steps = take(&mut source.steps);
        let then = match source.then {
            Next::End => {
                self.binds.remove(bind);
                Next::End
            }
            Next::Answer(answer) => self.resume(bind, answer),
            _ => Next::Bind(bind),
        };
        Stream { steps, then }
    }

    fn resume(&mut self, bind: u32, answer: u32) -> Next {
        let (solution, later) = self.answers.remove(answer);
        let first = Next::Branch(self.branches.insert(self.binds[bind].1.resume(solution)));
        if later.is_empty() {
            self.binds.remove(bind);
            return first;
        }
        self.binds[bind].0 = later;
        Next::Alt(self.alts.insert([first, Next::Bind(bind)].map(Stream::of)))
    }

    #[inline(never)]
    fn run_branch(&mut self, branch: u32, allowed: u64) -> Result<Stream, Error> {
        let (branch, mut second) = (self.branches.remove(branch), None);
        let (steps, outcome) =
            branch.leap(Branching::Splitting, allowed, |_, branch| second = Some(self.branches.insert(branch)));
        let first = match outcome {
            Outcome::Failed => Next::End,
            Outcome::Solved(solution) => Next::Answer(self.answers.insert((solution, Stream::default()))),
            Outcome::Paused(branch) => Next::Branch(self.branches.insert(branch)),
            Outcome::Conjoined(first, rest) => {
                let source = Stream::of(Next::Branch(self.branches.insert(first)));
                Next::Bind(self.binds.insert((source, rest)))
            }
        };
        let then = match (first, second.map(Next::Branch)) {
            (only, None) | (Next::End, Some(only)) => only,
            (first, Some(second)) => Next::Alt(self.alts.insert([first, second].map(Stream::of))),
        };
        self.run.charge(0).map(|()| Stream { steps, then })
    }
}

impl Explore for MiniKanren {
    type State = Streams;

    fn start(root: Branch) -> Streams {
        let (run, mut branches) = (root.run.clone(), Slab::default());
        let root = Stream::of(Next::Branch(branches.insert(root)));
        let (answers, alts, binds, pending) = Default::default();
        Streams { root, answers, branches, alts, binds, pending, steps: 0, run }
    }

    fn explore(streams: &mut Streams) -> Result<Found, Error> {
        streams.work(1 + (streams.steps / BATCH_RATIO).min(streams.run.budget.steps_left()))?;
        let steps = take(&mut streams.root.steps);
        streams.steps += steps;
        streams.run.charge(steps)?;
        Ok(match streams.root.then {
            Next::End => Found::End,
            Next::Answer(answer) => {
                let (solution, later) = streams.answers.remove(answer);
                streams.root = later;
                Found::Solution(solution)
            }
            _ => Found::Nothing,
        })
    }
}

impl Drop for Streams {
    fn drop(&mut self) {
        self.branches.drain().for_each(Branch::leave_to_machine);
    }
}
