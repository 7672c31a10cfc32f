//! A goal that is under way. What backtracking must undo is in a heap record, and what it must not is in an `Activation`.

use std::cell::RefCell;
use std::rc::Rc;

use super::FIRST_BRANCH;
use super::description::Description;
use super::parse::Reading;
use crate::budget::Lease;
use crate::failure::{Failure, FailureKind};
use crate::heap::{Heap, Word};
use crate::machine::Machine;
use crate::machine::env::Env;
use crate::proof::Statement;
use crate::site::{Site, SiteKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Record(pub(super) Word);

/// The cells of a record, after its header.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Parent = 1,
    Activation,
    /// The line of the clause that is being tried, or the number of the branch.
    Alternative,
    /// How many of its goals with an activation have succeeded.
    Calls,
    /// The log of proofs when the goal began.
    Log,
    /// The input of the outermost nonterminal.
    Text,
    /// For a nonterminal, its own input.
    Input,
    /// For the outermost, a record of what it leaves and of what its caller wants left.
    Rests,
    /// The outermost of the goals that succeed when this one does, because each ends with the next. `NIL` if there is none.
    Leader,
    /// How many of those, with this one, are in the log of proofs.
    Logged,
    /// A record of the arguments of a call that are copied only if it is shown, with `NIL` for the others.
    Deferred,
}

/// How far a clause has got. The sites of a clause's tests are in the order of its goals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Progress {
    pub(super) calls: usize,
    pub(super) test: usize,
}

/// The furthest failure in one clause.
struct Furthest {
    alternative: u32,
    progress: Progress,
    /// Several, for a goal with branches.
    causes: Vec<Failure>,
    repeats: u64,
}

pub(super) struct Activation {
    pub(super) kind: FailureKind,
    pub(super) statement: Statement,
    names: Vec<&'static str>,
    /// It is a `|`, an `if` or a lambda, whose causes count as those of the goal around it.
    pub(super) is_transparent: bool,
    pub(super) has_answered: bool,
    pub(super) reading: Option<Reading>,
    furthest: Vec<Furthest>,
    /// Counts this against `max_memory`.
    _held: Lease,
}

impl Progress {
    /// A call comes after the tests before it.
    pub(super) fn at_call(calls: usize) -> Self {
        Self { calls, test: usize::MAX }
    }
}

impl Record {
    pub(super) fn get(self, heap: &Heap, field: Field) -> Word {
        heap.cells[self.0.address() + field as usize]
    }

    pub(super) fn set(self, heap: &mut Heap, field: Field, value: Word) {
        heap.set(self.0.address() + field as usize, value);
    }

    pub(super) fn parent(self, heap: &Heap) -> Self {
        Self(self.get(heap, Field::Parent))
    }

    pub(super) fn leader(self, heap: &Heap) -> Self {
        Some(self.get(heap, Field::Leader)).filter(|&leader| leader != Word::NIL).map_or(self, Self)
    }

    /// Its alternative, and its calls.
    pub(super) fn position(self, heap: &Heap) -> (u32, usize) {
        (self.get(heap, Field::Alternative).as_index() as u32, self.get(heap, Field::Calls).as_index())
    }
}

impl Activation {
    pub(super) fn new(kind: FailureKind, description: Description) -> Self {
        let Description { statement, names, mut held } = description;
        held.add(size_of::<Self>());
        let (is_transparent, has_answered, reading, furthest) = Default::default();
        Self { kind, statement, names, is_transparent, has_answered, reading, furthest, _held: held }
    }

    pub(super) fn site(&self) -> &'static Site {
        self.statement.site
    }

    /// Notes a failure in one of its clauses. `causes` are made only if no earlier one was as far.
    pub(super) fn note(&mut self, alternative: u32, progress: Progress, causes: impl FnOnce() -> Vec<Failure>) {
        if self.has_answered || matches!(self.site().kind, SiteKind::Negation | SiteKind::Gathering) {
            return;
        }
        match self.furthest.iter_mut().find(|furthest| furthest.alternative == alternative) {
            Some(old) if old.progress > progress => {}
            Some(old) if old.progress == progress && !old.causes.is_empty() => old.repeats += 1,
            Some(old) => *old = Furthest { alternative, progress, causes: causes(), repeats: 0 },
            None => self.furthest.push(Furthest { alternative, progress, causes: causes(), repeats: 0 }),
        }
    }

    /// Its failures no longer matter. True the first time.
    pub(super) fn answer(&mut self) -> bool {
        self.furthest = Vec::new();
        !std::mem::replace(&mut self.has_answered, true)
    }

    /// Each is given the place of its clause, unless it has one or only the goal around this knows that.
    pub(super) fn take_causes(&mut self) -> Vec<Failure> {
        let (site, mut all) = (self.site(), Vec::new());
        for Furthest { alternative, causes, repeats, .. } in std::mem::take(&mut self.furthest) {
            let is_clause = (1..FIRST_BRANCH).contains(&alternative);
            let line = if is_clause { Some(alternative) } else { (!site.text.is_empty()).then_some(site.line) };
            let place = line.filter(|_| !site.is_in_library()).map(|line| (site.file, line));
            all.extend(causes.into_iter().map(|mut cause| {
                (cause.place, cause.repeats) = (cause.place.or(place), cause.repeats.saturating_add(repeats));
                cause
            }));
        }
        all
    }

    pub(super) fn failure(&mut self) -> Failure {
        let causes = self.take_causes();
        Failure::new(self.kind, self.statement.clone(), self.names.clone(), causes)
    }

    /// A query that fails in one goal has the failure of that.
    pub(super) fn failure_of_query(&mut self) -> Failure {
        let (site, mut causes) = (self.site(), self.take_causes());
        causes.iter_mut().for_each(|cause| cause.place = cause.place.or(Some((site.file, site.line))));
        match <[Failure; 1]>::try_from(causes) {
            Ok([only]) => only,
            Err(causes) => Failure::new(self.kind, self.statement.clone(), Vec::new(), causes),
        }
    }
}

impl Machine {
    pub(super) fn current_goal(&self) -> Record {
        Record(self.env().calls)
    }

    pub(super) fn activation(&self, record: Record) -> Rc<RefCell<Activation>> {
        self.hosted(record.get(self, Field::Activation))
    }

    /// Makes `activation` the current goal.
    pub(super) fn open_record(&mut self, activation: Activation) -> Record {
        let (env, zero, hosted) = (self.env(), Word::index(0), self.host(Rc::new(RefCell::new(activation))));
        let text = if env.calls == Word::NIL { Word::NIL } else { Record(env.calls).get(self, Field::Text) };
        let calls = self.record(&[
            env.calls,
            hosted,
            zero,
            zero,
            env.log,
            text,
            Word::NIL,
            Word::NIL,
            Word::NIL,
            zero,
            Word::NIL,
        ]);
        self.set_env(Env { calls, ..env });
        Record(calls)
    }
}
