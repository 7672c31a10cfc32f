//! Finding out why a query has no answer.
//!
//! The query runs depth-first and observed. Each goal that is under way has an `activation`, which keeps the furthest failure in
//! each of its clauses. A goal that fails without ever having had an answer hands those up as its own failure. Compiled code
//! reports the tests that it makes in line, and a `parse` notes what a grammar expects.

mod activation;
mod description;
mod parse;
mod ports;

use self::activation::{Activation, Progress, Record};
use self::description::Description;
use super::Machine;
use super::code::{Code, Next, Role};
use super::control::SOLVED;
use crate::failure::{Failure, FailureKind};
use crate::heap::Word;
use crate::site::{Site, SiteKind};

/// In place of a line, the branches of a `|` or an `if` are numbered from here.
pub const FIRST_BRANCH: u32 = 1 << 31;
/// Stands for a variable of a goal that the goal was to give its first value.
pub const NO_VALUE: Word = Word::UNKNOWN;

/// How many subterms are kept of each value.
const SKETCH: usize = 80;

#[derive(Default)]
pub(super) struct Diagnosis {
    /// How many times the heap has been collected.
    collections: u64,
    result: Option<Failure>,
}

impl Diagnosis {
    pub(super) fn forget_addresses(&mut self) {
        self.collections += 1;
    }
}

/// The whole query is one region, which this barrier begins.
static BEGIN: Code = Code::barrier(0, |m, _| m.fail(), &EXHAUSTED);

static EXHAUSTED: Code = Code::builtin(Role::Jump, 0, |m, _| {
    let root = m.activation(m.current_goal());
    let failure = root.borrow_mut().failure_of_query();
    m.session.diagnosis.get_or_insert_default().result = Some(failure);
    &SOLVED
});

impl Machine {
    #[inline(always)]
    pub fn diagnoses(&self) -> bool {
        self.session.diagnosis.is_some()
    }

    /// Returns `query`, whose arguments are in the registers.
    pub(super) fn begin_diagnosis(&mut self, query: Next) -> Next {
        self.session.diagnosis = Some(Box::default());
        let site = query.site.expect("a query has a site");
        let description = self.describe(site, false, &[]);
        self.open_record(Activation::new(FailureKind::Query, description));
        self.push_barrier(&BEGIN, []);
        query
    }

    pub(super) fn take_failure(&mut self) -> Option<Failure> {
        self.session.diagnosis.as_mut()?.result.take()
    }

    /// A goal that compiled code makes in line has failed. `values` are those of its site's inputs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn blame<const N: usize>(&mut self, site: &'static Site, values: [Word; N]) {
        if self.diagnoses() {
            self.blame_test(site, &{ values });
        }
    }

    #[cold]
    #[inline(never)]
    fn blame_test(&mut self, site: &'static Site, values: &[Word]) {
        if site.is_in_library() {
            return;
        }
        let record = self.current_goal();
        if site.kind == SiteKind::Tokens {
            self.expect_at(record, values[0], site.text);
        }
        // A line is noted at the next jump, so with one here the clause has made no call yet.
        let (alternative, calls) = if self.line == 0 { record.position(self) } else { (self.line, 0) };
        let progress = Progress { calls, test: std::ptr::from_ref(site).addr() };
        self.blame_in(record, alternative, progress, FailureKind::Test, site, values);
    }

    /// Fails, for a goal that had been waiting.
    #[inline]
    pub(super) fn fail_as_woken<const N: usize>(&mut self, site: &'static Site, values: [Word; N]) -> Next {
        self.blame_woken(site, &values);
        self.fail()
    }

    #[inline]
    pub(super) fn blame_woken(&mut self, site: &'static Site, values: &[Word]) {
        if self.diagnoses() {
            let record = self.current_goal();
            let (alternative, calls) = record.position(self);
            self.blame_in(record, alternative, Progress::at_call(calls), FailureKind::Constraint, site, values);
        }
    }

    #[cold]
    fn blame_in(
        &mut self,
        record: Record,
        alternative: u32,
        progress: Progress,
        kind: FailureKind,
        site: &'static Site,
        values: &[Word],
    ) {
        self.activation(record).borrow_mut().note(alternative, progress, || {
            let Description { statement, names, .. } = self.describe(site, false, values);
            let mut failure = Failure::new(kind, statement, names, Vec::new());
            failure.place =
                (kind == FailureKind::Constraint && !site.is_in_library()).then_some((site.file, site.line));
            vec![failure]
        });
    }

    /// If the tabled call that is under way fails, it is for this reason.
    #[inline]
    pub(super) fn expect_failure_as(&mut self, kind: FailureKind) {
        if self.diagnoses() {
            self.activation(self.current_goal()).borrow_mut().kind = kind;
        }
    }
}
