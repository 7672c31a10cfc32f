//! Running the clauses of one mode on what is known of their terms.

mod call;
mod control;
mod goals;
mod order;
mod outcome;
mod procedure;
mod terms;
mod unify;
mod waiting;

use std::collections::HashMap;

pub use self::procedure::summarise;
use self::waiting::{OpenCall, Waiting};
use super::cases::Cases;
use super::claim::{Cause, Premise, Summary, Verdict};
use super::formula::{Accepts, Formula, Test, TestId, Tests};
use super::inference::Inference;
use super::mode::ModeId;
use super::store::{NodeId, Store};
use super::subject::{SubjectId, Subjects};
use super::words;
use crate::hir::{Clause, ProcedureId};
use crate::syntax::{self, Declaration, Node};

/// What the goals of one conjunction have come to so far.
#[derive(Default)]
struct Path<'a> {
    store: Store<'a>,
    /// Oldest first.
    waiting: Vec<Waiting<'a>>,
    open_calls: Vec<OpenCall<'a>>,
    /// They have an answer if all of these hold.
    holds: Vec<Formula>,
    /// They never have one.
    is_dead: bool,
    runs: Verdict<'a>,
    at_most_one: Verdict<'a>,
    /// The tests of the calls that may fail after they have returned.
    late: Vec<TestId>,
}

/// What the goal at hand stands in.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    /// The goal itself, or the negation around it. A head is no goal.
    blamed: Option<Node<'a>>,
    is_negated: bool,
    /// Not all of its answers are passed on.
    is_pruned: bool,
    is_assuming: bool,
}

struct Walker<'w, 'a> {
    inference: &'w mut Inference<'a>,
    mode: ModeId,
    /// Where the clauses are written.
    owner: ProcedureId,
    declaration: &'a Declaration,
    subjects: Subjects<'a>,
    tests: Tests<'a>,
    summary: Summary<'a>,
    /// The first call that gave its outputs each name, and what it takes for later calls to give the same.
    first_calls: HashMap<SubjectId, *const syntax::Call>,
    same_outputs: Vec<Premise<'a>>,
    /// How many goals may still be looked at. Nested goals that wait are looked at again and again.
    fuel: usize,
    clause: &'a Clause<'a>,
    /// The clause has a type annotation, which can make the same text mean another value or another call.
    is_annotated: bool,
    path: Path<'a>,
    context: Context<'a>,
}

impl<'a> Walker<'_, 'a> {
    fn cases(&self) -> Cases<'_, 'a> {
        Cases { declaration: self.declaration, subjects: &self.subjects, tests: &self.tests }
    }

    /// Makes an answer depend on a test.
    fn test(&mut self, subject: SubjectId, accepts: Accepts<'a>, term: Option<&'a syntax::Term>) -> TestId {
        let id = self.tests.add(Test { subject, accepts, goal: self.context.blamed, term });
        self.path.holds.push(Formula::Test(id));
        id
    }

    /// Makes an answer depend on something that the analysis cannot see into.
    fn may_fail(&mut self) {
        let subject = self.subjects.unique();
        self.test(subject, Accepts::Success(None), None);
    }

    fn fail(&mut self) {
        self.may_fail();
        self.path.is_dead = true;
    }

    fn repeats(goal: Node<'a>) -> Cause {
        let problem = format!("{} may have several answers", words::goal(goal));
        Cause::new(goal.extent(), problem, words::USE_ONCE)
    }

    fn may_repeat(&mut self, goal: Node<'a>) {
        self.path.at_most_one.and(Verdict::refuted(Self::repeats(goal)));
    }

    /// Notes that the proof counts on a value being ground.
    fn rely_on(&mut self, subject: SubjectId) -> SubjectId {
        self.path.runs.premises.extend(self.subjects.support(subject));
        subject
    }

    /// The name of a term, if it is ground. The proof then counts on that.
    fn ground(&mut self, term: NodeId) -> Option<SubjectId> {
        self.path.store.subject(term, &[], &mut self.subjects).map(|subject| self.rely_on(subject))
    }

    /// The first variable in `places` that is one of the parts of `terms` that may not be ground.
    fn open_variable(&self, places: &[Node<'a>], terms: &[NodeId]) -> Option<&'a syntax::Var> {
        let leaves = self.path.store.leaves(terms);
        let mut vars = places.iter().flat_map(|place| place.vars());
        vars.find(|var| leaves.contains(&self.path.store.follow(var.id)))
    }
}
