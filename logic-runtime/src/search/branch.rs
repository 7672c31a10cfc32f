//! One branch of a search, whether it runs clauses or plain Rust closures.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::node::{Continuation, Node, Operation};
use super::run::Run;
use super::solution::{Answer, Solution, misuse};
use super::supply::Supply;
use crate::error::Error;
use crate::machine::Branching;
use crate::machine::branch::thread::{End, InPlace, Progress, Thread};
use crate::machine::builtin::weight::Weight;
use crate::machine::query::Query;

/// A resumable branch of a search. A clone runs again from the same point.
#[derive(Clone)]
pub struct Branch {
    work: Work,
    pub(super) run: Rc<Run>,
}

#[derive(Clone)]
enum Work {
    Node(Node),
    Supply(Supply),
    Thread(Thread),
    /// Only `Dfs` makes these, and it never clones a branch.
    InPlace(Rc<RefCell<InPlace>>),
    /// Has run ahead: this many steps are still to be reported, and then the event.
    Ahead(u64, Rc<Ahead>),
    /// With the weight that the branch had before this work began, which is not weighed itself.
    Weighed(Box<(Weight, Work)>),
}

#[derive(Clone)]
struct Ahead {
    event: Event,
    /// The steps that it ran ahead, and its weight before them.
    taken: u64,
    weight: Weight,
}

/// What a [`Branch`] did next. Each stands for one operation of [`Search`](super::Search).
#[derive(Clone, Debug)]
pub enum Event {
    /// It has no answer: `zero`.
    Failed,
    /// It has one answer: `unit`.
    Solved(Solution),
    /// It has two alternatives, in depth-first order: `alt`.
    Forked(Branch, Branch),
    /// It took one step: `wrap`.
    Called(Branch),
    /// It began a conjunction, with this first goal and this rest: `bind`.
    Conjoined(Branch, Rest),
}

/// What follows the first goal of a conjunction.
#[derive(Clone)]
pub struct Rest {
    sequel: Sequel,
    pub(super) run: Rc<Run>,
}

#[derive(Clone)]
enum Sequel {
    Closure(Continuation),
    Frames(Thread),
}

/// What a stretch of work found.
pub enum Found {
    Solution(Solution),
    Nothing,
    End,
}

/// How a leap ended.
pub(super) enum Outcome {
    Failed,
    Solved(Solution),
    Paused(Branch),
    Conjoined(Branch, Rest),
}

impl Rest {
    /// The branch that goes on from one solution of the first goal.
    #[must_use]
    pub fn resume(&self, solution: Solution) -> Branch {
        let (earlier, solution) = solution.unweighed();
        // A thread keeps its own weight.
        let earlier = earlier + if matches!(self.sequel, Sequel::Closure(_)) { solution.cost() } else { 0 };
        let work = match (&self.sequel, solution.0) {
            (_, Answer::Error(error)) => Err(error),
            (Sequel::Closure(then), answer) => Solution(answer).value().map(|value| Work::Node(then(value))),
            (Sequel::Frames(frames), Answer::Parked(thread)) => {
                thread.then(frames.clone()).map(Work::Thread).ok_or_else(misuse)
            }
            (Sequel::Frames(_), _) => Err(misuse()),
        };
        Branch { work: work.unwrap_or_else(Work::error), run: self.run.clone() }.after(Weight::of(earlier))
    }
}

impl Work {
    fn error(error: Error) -> Self {
        Self::Node(Node::unit(Solution::error(error)))
    }

    fn weight(&self) -> Weight {
        match self {
            Self::Thread(thread) => thread.weight(),
            Self::Node(Node(Some(operation))) => match &**operation {
                Operation::Unit(solution) => Weight::of(solution.cost()),
                _ => Weight::default(),
            },
            Self::Ahead(_, ahead) => ahead.weight,
            Self::Weighed(weighed) => weighed.0.then(weighed.1.weight()).unwrap_or(Weight::of(u64::MAX)),
            _ => Weight::default(),
        }
    }
}

impl Outcome {
    fn after(self, earlier: Weight) -> Self {
        match self {
            Self::Failed => self,
            Self::Solved(solution) => Self::Solved(solution.after(earlier.cost)),
            Self::Paused(branch) => Self::Paused(branch.after(earlier)),
            Self::Conjoined(first, rest) => Self::Conjoined(first.after(earlier), rest),
        }
    }
}

impl Branch {
    pub(crate) fn new(node: Node, run: Rc<Run>) -> Self {
        Self { work: Work::Node(node), run }
    }

    /// The total of [`cost`](crate::weights) on this branch so far. A step follows each change.
    #[must_use]
    pub fn cost(&self) -> u64 {
        self.weight().cost
    }

    /// The [`estimate`](crate::weights) that holds for this branch, or 0.
    #[must_use]
    pub fn estimate(&self) -> u64 {
        self.weight().estimate
    }

    pub(super) fn weight(&self) -> Weight {
        self.work.weight()
    }

    /// The same work in a branch that had this weight before.
    #[inline]
    fn after(self, earlier: Weight) -> Self {
        if earlier == Weight::default() {
            return self;
        }
        let (later, work) =
            if let Work::Weighed(weighed) = self.work { *weighed } else { (Weight::default(), self.work) };
        let work = earlier.then(later).map_or_else(Work::error, |weight| Work::Weighed(Box::new((weight, work))));
        Self { work, run: self.run }
    }

    /// Drops a branch of a search that has ended. What it holds is freed with its machine, all at once.
    pub(super) fn leave_to_machine(self) {
        if let Work::Thread(mut thread) = self.work {
            thread.use_up();
        }
    }

    /// If this is a query that backtracks in place, advances it where it is.
    #[inline]
    pub(super) fn advance_in_place(&self) -> Option<Found> {
        if let Work::InPlace(machine) = &self.work { Some(advance_in_place(machine, &self.run)) } else { None }
    }

    /// Runs this branch to its next event.
    #[must_use]
    pub fn advance(mut self) -> Event {
        // A branch that only takes steps runs further ahead each time, since stopping costs.
        let mut stride = 8;
        loop {
            let run = self.run.clone();
            if let Err(error) = run.charge(u64::from(matches!(self.work, Work::Ahead(1.., _)))) {
                return Event::Solved(Solution::error(error));
            }
            match self.work {
                Work::Ahead(owed @ 1.., event) => {
                    return Event::Called(Self { work: Work::Ahead(owed - 1, event), run });
                }
                Work::Ahead(0, ahead) => match Rc::unwrap_or_clone(ahead) {
                    Ahead { event: Event::Called(next), taken, .. } => {
                        (self, stride) = (next, stride + taken + taken / 2)
                    }
                    Ahead { event, .. } => return event,
                },
                _ => self = self.run_ahead(stride),
            }
        }
    }

    /// The same branch, with its next event known. `Called` stands for a mere pause there.
    fn run_ahead(self, stride: u64) -> Self {
        let (run, weight, mut second) = (self.run.clone(), self.weight(), None);
        let (steps, outcome) = self.leap(Branching::Replaying, stride, |_, branch| second = Some(branch));
        let ahead = |owed, event| Self {
            work: Work::Ahead(owed, Rc::new(Ahead { event, taken: steps, weight })),
            run: run.clone(),
        };
        let event = match outcome {
            Outcome::Failed => Event::Failed,
            Outcome::Solved(solution) => Event::Solved(solution),
            Outcome::Paused(branch) => Event::Called(branch),
            Outcome::Conjoined(first, rest) => Event::Conjoined(first, rest),
        };
        match second {
            Some(second) => ahead(steps, Event::Forked(ahead(0, event), second)),
            None => ahead(steps, event),
        }
    }

    /// Runs for about `allowed` steps at most, and returns how many the caller must charge.
    ///
    /// Each alternative goes to `fork`, oldest first, with the steps taken before it. In a mode
    /// that splits conjunctions there is one at most, after the last step.
    #[inline]
    pub(super) fn leap(self, branching: Branching, allowed: u64, mut fork: impl FnMut(u64, Self)) -> (u64, Outcome) {
        let Self { work, run } = self;
        let Work::Thread(thread) = work else { return Self { work, run }.leap_plain(branching, allowed, &mut fork) };
        let allowed = allowed.min(run.budget.steps_left()).max(1);
        let mut activity = run.activity.get();
        let (steps, end) = thread.run(allowed, &mut activity, |steps, thread| {
            fork(steps, Self { work: Work::Thread(thread), run: run.clone() })
        });
        run.activity.set(activity);
        let outcome = match end {
            End::Failed => Outcome::Failed,
            End::Solved(thread) => Outcome::Solved(Solution(Answer::Parked(thread))),
            End::Paused(thread) => Outcome::Paused(Self { work: Work::Thread(thread), run }),
            End::Split(first, rest) => Outcome::Conjoined(
                Self { work: Work::Thread(first), run: run.clone() },
                Rest { sequel: Sequel::Frames(rest), run },
            ),
            End::Error(error) => Outcome::Solved(Solution::error(run.note_error(error))),
        };
        (steps, outcome)
    }

    fn leap_weighed(
        self,
        branching: Branching,
        allowed: u64,
        earlier: Weight,
        fork: &mut dyn FnMut(u64, Self),
    ) -> (u64, Outcome) {
        self.leap(branching, allowed, |steps, other| fork(steps, other.after(earlier)))
    }

    fn leap_plain(self, branching: Branching, allowed: u64, fork: &mut dyn FnMut(u64, Self)) -> (u64, Outcome) {
        let Self { work, run } = self;
        let branch = |work| Self { work, run: run.clone() };
        let node = |node: &Node| branch(Work::Node(node.clone()));
        let outcome = match work {
            Work::Node(root) => match root.0.as_deref() {
                None => Outcome::Failed,
                Some(Operation::Unit(solution)) => Outcome::Solved(solution.clone()),
                Some(Operation::Alt(first, second)) => {
                    fork(0, node(second));
                    Outcome::Paused(node(first))
                }
                Some(Operation::Wrap(later)) => return (1, Outcome::Paused(branch(Work::Node(later())))),
                Some(Operation::Bind(first, then)) => {
                    Outcome::Conjoined(node(first), Rest { sequel: Sequel::Closure(then.clone()), run: run.clone() })
                }
                Some(Operation::Choose(supply)) => Outcome::Paused(branch(Work::Supply(supply()))),
                Some(Operation::Weigh(cost, then)) => {
                    Outcome::Paused(node(then).after(Weight::of(if branching.keeps_weights() { *cost } else { 0 })))
                }
                Some(Operation::Query(query)) => Outcome::Paused(branch(start(query, &run, branching))),
            },
            Work::Supply(supply) => {
                let Some((element, rest)) = supply.next(&run) else { return (0, Outcome::Failed) };
                let rest = branch(Work::Supply(rest));
                let next = match element {
                    Some(element) => {
                        // Only a search has elements with costs, and under `Cheapest` the later ones cost no less.
                        let floor = Weight { cost: 0, estimate: element.cost() };
                        let event = Event::Forked(node(&Node::unit(element)), rest);
                        branch(Work::Ahead(0, Rc::new(Ahead { event, taken: 0, weight: Weight::default() })))
                            .after(floor)
                    }
                    None => rest,
                };
                return (1, Outcome::Paused(next));
            }
            Work::InPlace(machine) => match advance_in_place(&machine, &run) {
                Found::End => Outcome::Failed,
                Found::Nothing => Outcome::Paused(branch(Work::InPlace(machine))),
                Found::Solution(solution) => {
                    fork(0, branch(Work::InPlace(machine)));
                    Outcome::Solved(solution)
                }
            },
            Work::Ahead(owed, ahead) => {
                let outcome = match Rc::unwrap_or_clone(ahead).event {
                    Event::Failed => Outcome::Failed,
                    Event::Solved(solution) => Outcome::Solved(solution),
                    Event::Called(next) => Outcome::Paused(next),
                    Event::Conjoined(first, rest) => Outcome::Conjoined(first, rest),
                    Event::Forked(first, second) => {
                        fork(owed, second);
                        Outcome::Paused(first)
                    }
                };
                return (owed, outcome);
            }
            Work::Weighed(weighed) => {
                let (earlier, work) = *weighed;
                let (steps, outcome) = branch(work).leap_weighed(branching, allowed, earlier, fork);
                return (steps, outcome.after(earlier));
            }
            Work::Thread(thread) => Outcome::Paused(branch(Work::Thread(thread))),
        };
        (0, outcome)
    }
}

fn start(query: &Rc<Query>, run: &Run, branching: Branching) -> Work {
    let listener = run.listener.borrow().clone();
    match branching {
        Branching::InPlace => Work::InPlace(Rc::new(RefCell::new(InPlace::new(query, &run.budget, listener)))),
        _ => Work::Thread(Thread::new(query, &run.budget, listener, branching)),
    }
}

#[inline]
fn advance_in_place(machine: &RefCell<InPlace>, run: &Run) -> Found {
    match machine.borrow_mut().advance(&run.budget) {
        Ok(Progress::Exhausted) => Found::End,
        Ok(Progress::Searching) => Found::Nothing,
        Ok(Progress::Answer(value)) => Found::Solution(Solution::read(value)),
        Err(error) => Found::Solution(Solution::error(run.note_error(error))),
    }
}

macro_rules! opaque_debug {
    ($($type:ident)*) => {$(
        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($type)).finish_non_exhaustive()
            }
        }
    )*};
}

opaque_debug!(Branch Solution Rest);
