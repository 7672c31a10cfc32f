//! A compiled query: starting it on a machine, and reading its answers.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use super::code::{Code, Next, Role};
use super::control::{FAILED, HALT, SOLVED};
use super::env::Env;
use super::memory::COLLECT_ALWAYS;
use super::{Branching, Machine};
use crate::budget::{Budget, Lease};
use crate::error::Error;
use crate::heap::Word;
use crate::heap::flat::{Flat, Renaming};
use crate::proof::Proof;
use crate::rows::facts::Facts;
use crate::trace::Listener;
use crate::value::decode::Reader;
use crate::value::extract::Extractor;

/// A query's code is a closure, since its types and its Rust blocks come from the code around it.
pub(crate) enum Body {
    Local(Box<LocalBody>),
    Shared(SharedBody),
}

type LocalBody = dyn Fn(&mut Machine, u32) -> Next;
type SendableBody = dyn Fn(&mut Machine, u32) -> Next + Send + Sync;

#[derive(Clone)]
pub(crate) enum SharedBody {
    /// It captures nothing, so it needs no allocation.
    Bare(&'static SendableBody),
    Counted(Arc<SendableBody>),
}

impl SharedBody {
    pub(crate) fn new<F: Fn(&mut Machine, u32) -> Next + Send + Sync + 'static>(body: F) -> Self {
        let is_bare = size_of::<F>() == 0 && !std::mem::needs_drop::<F>();
        if is_bare { Self::Bare(Box::leak(Box::new(body))) } else { Self::Counted(Arc::new(body)) }
    }
}

/// Reads the record of a query's parameters as its answer type.
pub(crate) type ReadAnswer = dyn Fn(&mut Reader<'_>, Word, Option<Proof>) -> Result<Box<dyn Any>, Error>;

/// What a query gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Answers,
    /// Each answer with its proof.
    Proofs,
    /// Why it has no answer.
    Failure,
}

pub(crate) struct Query<Read: ?Sized = ReadAnswer> {
    /// Takes the parameters, and then the captured values.
    pub(crate) code: Next,
    pub(crate) body: Body,
    pub(crate) captured: Flat,
    pub(crate) parameters: usize,
    pub(crate) facts: Option<Facts>,
    pub(crate) purpose: Purpose,
    /// Last, so that it needs no allocation of its own.
    pub(crate) read: Read,
}

static PROVED: Code = Code::builtin(Role::Return, 0, |m, _| {
    m.pop_frame::<2>();
    m.finish_answer()
});
static FINISH: Code = Code::builtin(Role::Jump, 0, |m, _| m.finish_answer());

/// The `run` of all code that is part of a query.
pub fn run_query(machine: &mut Machine, label: u32) -> Next {
    match machine.session.query.clone().as_ref().map(|query| &query.body) {
        Some(Body::Local(body)) => body(machine, label),
        Some(Body::Shared(SharedBody::Bare(body))) => body(machine, label),
        Some(Body::Shared(SharedBody::Counted(body))) => body(machine, label),
        None => machine.fail(),
    }
}

impl Machine {
    /// Sets a new or reset machine up for `query`, and returns its first code.
    pub(super) fn start(
        &mut self,
        query: &Rc<Query>,
        budget: &Rc<Budget>,
        listener: Option<Listener>,
        branching: Branching,
    ) -> Next {
        self.prepare(query, budget, listener, branching);
        self.push_frame([SOLVED.frame(), Word::NIL]);
        self.push_frame([PROVED.frame(), HALT]);
        self.set_env(Env::EMPTY);
        let mut args = std::mem::take(&mut self.scratch);
        args.clear();
        args.extend((0..query.parameters).map(|_| self.heap.fresh()));
        self.session.answer = Some(self.record(&args));
        self.import_all(query.captured.whole(), &mut Renaming::default(), &mut args);
        self.args[..args.len()].copy_from_slice(&args);
        self.scratch = args;
        // They came from an answer, and nothing is bound yet, so they cannot fail.
        self.post_imported();
        if query.purpose == Purpose::Failure { self.begin_diagnosis(query.code) } else { query.code }
    }

    /// The part of `start` that leaves the heap empty.
    #[inline]
    pub(super) fn prepare(
        &mut self,
        query: &Rc<Query>,
        budget: &Rc<Budget>,
        listener: Option<Listener>,
        branching: Branching,
    ) {
        self.branching = branching;
        self.direct.begin();
        self.control.set_branching(branching);
        // A diagnosis needs the proofs inside negations, and has the place of a trace.
        let (explains, listener) =
            (query.purpose != Purpose::Answers, listener.filter(|_| query.purpose != Purpose::Failure));
        self.watchful = COLLECT_ALWAYS
            || explains
            || listener.is_some()
            || matches!(branching, Branching::Splitting | Branching::Replaying);
        self.heap.budget = Some(budget.clone());
        let session = &mut self.session;
        (session.query, session.explains, session.listener, session.lease) =
            (Some(query.clone()), explains, listener, Some(Lease::new(budget)));
    }

    pub(super) fn parameters(&self) -> Word {
        self.session.answer.unwrap_or(Word::NIL)
    }

    fn finish_answer(&mut self) -> Next {
        if let Some(next) = self.evaluate_fully(self.parameters(), &FINISH) {
            return next;
        }
        self.close_goals_since(0);
        self.session.rows_read = 0;
        if self.diagnoses() {
            return &FAILED;
        }
        if self.pass_over(1, &[]) == 1 { self.fail() } else { &SOLVED }
    }

    /// Drops up to `count` answers that nobody wants, and says how many. They differ only in giving `variables` ground values.
    #[inline]
    fn pass_over(&self, count: usize, variables: &[Word]) -> usize {
        let budget = self.budget();
        if budget.unwanted.get() == 0 || self.branching != Branching::InPlace || !self.calm() {
            return 0;
        }
        // Reading any other answer may be an error.
        let is_ground =
            |&parameter: &Word| self.follow(parameter).is_ground() || variables.contains(&self.follow(parameter));
        let may_drop = budget.only_counts.get() || self.fields(self.parameters()).iter().all(is_ground);
        let dropped = if may_drop { count.min(budget.unwanted.get()) } else { 0 };
        budget.unwanted.set(budget.unwanted.get() - dropped);
        dropped
    }

    /// As `pass_over`, for ground rows that are about to be unified with the fields of `goal`, if each would be an answer.
    #[inline]
    pub(super) fn pass_over_rows(&self, count: u32, goal: Word) -> u32 {
        if self.budget().unwanted.get() == 0 || self.key(self.cont) != PROVED.frame() || self.heap.has_watched {
            return 0;
        }
        let terms: Vec<Word> = self.fields(goal).iter().map(|&term| self.follow(term)).collect();
        let is_free = |(at, term): (usize, &Word)| term.is_var() && !term.is_lazy() && !terms[..at].contains(term);
        if terms.iter().enumerate().all(is_free) { self.pass_over(count as usize, &terms) as u32 } else { 0 }
    }

    /// The answer of the branch that has just been solved.
    pub(super) fn read_answer(&mut self) -> Result<Box<dyn Any>, Error> {
        if self.budget().only_counts.get() {
            return self.heap.fault.take().map_or(Ok(Box::new(())), Err);
        }
        if let Some(failure) = self.take_failure() {
            return Ok(Box::new(failure));
        }
        let parameters = self.parameters();
        let constraints = self.pending_on(parameters, 0);
        self.read_parameters(parameters, constraints)
    }

    /// The answer for a record of the query's parameters, with the pairs in it that must differ.
    pub(super) fn read_parameters(
        &mut self,
        parameters: Word,
        constraints: Vec<(Word, Word)>,
    ) -> Result<Box<dyn Any>, Error> {
        let query = self.session.query.clone().expect("a solved machine has a query");
        let (mut terms, mut proof) = (None::<Box<Extractor>>, Ok(None));
        if !constraints.is_empty() {
            terms.get_or_insert_default().constrain(&mut self.heap, parameters, constraints);
        }
        if let Some(site) = query.code.site.filter(|_| query.purpose == Purpose::Proofs) {
            let terms = terms.get_or_insert_default();
            terms.number(&mut self.heap, parameters);
            proof = self.proof(site, terms).map(Some);
        }
        let mut reader = Reader::with(&mut self.heap, terms);
        let answer = proof.and_then(|proof| (query.read)(&mut reader, parameters, proof));
        let bytes = reader.size.bytes;
        self.budget().answer_bytes.set(bytes);
        self.heap.fault.take().map_or(answer, Err).map_err(|error| error.at(query.code.site))
    }
}
