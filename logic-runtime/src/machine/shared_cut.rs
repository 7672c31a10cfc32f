//! A cut or `once` over a table that is still filling.
//!
//! Which answer comes first is not known until the table is complete, and that waits for this very
//! goal. So every answer is taken as far as the commit, each by a run of the consumer. If all those
//! runs commit to the same outcome, so would the first answer. If two differ, the table is unstratified.

use super::Machine;
use super::code::{Code, Role};
use super::control::{Call, Choice};
use super::table::{is_fill, unstratified};
use crate::error::Error;
use crate::heap::collect::Tracer;
use crate::heap::flat::{Flat, Numbering};
use crate::heap::{Header, Word};

/// The barrier of a region that the runs of a consumer share, with its index.
static SHARED_CUT: Code = Code::builtin(Role::Jump, 1, |m, _| m.fail());

#[derive(Clone)]
pub(super) struct SharedCut {
    /// What began the region.
    barrier: Call,
    /// The top of the heap then.
    start: usize,
    /// The region's arguments and the variables that outlive it, as the first commit left them.
    outcome: Option<Flat>,
}

impl SharedCut {
    pub(super) fn trace(&mut self, tracer: &mut impl Tracer) {
        self.barrier.trace(tracer);
        tracer.position(&mut self.start);
    }
}

/// The index of the shared cut that has this barrier, if it is one.
#[inline]
pub(super) fn shared_cut(barrier: &Call) -> Option<usize> {
    barrier.code.is(&SHARED_CUT).then(|| barrier.args[0].as_index())
}

impl Machine {
    /// The top of the heap when a region began.
    #[inline]
    pub(super) fn start_of(&self, barrier: &Choice) -> usize {
        shared_cut(&barrier.call).map_or(barrier.heap, |cut| self.tables.filling.cuts[cut].start)
    }

    /// Shares the regions inside the innermost table's with a new consumer. Returns them, outermost
    /// first, and that table's region.
    pub(super) fn share_cuts(&mut self) -> Result<(Vec<usize>, usize), Error> {
        let (mut region, mut shared) = (self.region, Vec::new());
        while !is_fill(self.choices[region - 1].call.code) {
            let (barrier, cuts) = (&mut self.choices[region - 1], &mut self.tables.filling.cuts);
            // Whether the alternative runs would depend on the table having no answer.
            if barrier.call.code.otherwise.is_some() {
                let error = unstratified("`not`, `refute`, a condition, `[… for …]` or a cut that has later clauses");
                return Err(error.at(barrier.call.code.site));
            }
            shared.push(shared_cut(&barrier.call).unwrap_or_else(|| {
                cuts.push(SharedCut { barrier: barrier.call, start: barrier.heap, outcome: None });
                (barrier.call.code, barrier.call.args[0]) = (&SHARED_CUT, Word::index(cuts.len() - 1));
                cuts.len() - 1
            }));
            region = barrier.outer;
        }
        if !shared.is_empty() && self.is_trying_since(region) {
            return Err(unstratified("a waiting goal that wakes under a cut or `once`"));
        }
        shared.reverse();
        Ok((shared, region))
    }

    /// Begins a run of a consumer inside a shared cut.
    pub(super) fn enter_shared_cut(&mut self, cut: usize) {
        let env = std::mem::replace(&mut self.env, self.tables.filling.cuts[cut].barrier.env);
        self.push_barrier(&SHARED_CUT, [Word::index(cut)]);
        self.env = env;
    }

    /// Whether this run is the first to commit, and so the one to go on.
    #[cold]
    #[inline(never)]
    pub(super) fn is_first_commit(&mut self, cut: usize, own: &[Word]) -> bool {
        let SharedCut { barrier, start, .. } = self.tables.filling.cuts[cut];
        let (outcome, is_comparable) = self.outcome(&barrier, own, start);
        let first = &mut self.tables.filling.cuts[cut].outcome;
        let Some(first) = first else {
            let bytes = outcome.bytes();
            *first = Some(outcome);
            self.tables.filling.count(bytes);
            return true;
        };
        if !is_comparable || *first != outcome {
            let error = unstratified("a cut or `once` whose result depends on which answer comes first");
            let error = error.at(barrier.code.site).in_table(self.tables.innermost());
            self.raise(error);
        }
        false
    }

    /// What a region leaves for the goals after it, and whether that is all: a lazy call of its own
    /// looks like any variable.
    fn outcome(&mut self, barrier: &Call, own: &[Word], start: usize) -> (Flat, bool) {
        let is_record = |word: Word| word.is_structure() && self.key(word).kind() == Header::Record;
        let mut terms = self.arguments(barrier);
        terms.retain(|&argument| !argument.is_ground() && !is_record(argument));
        terms.extend(own);
        let terms = self.record(&terms);
        let constraints = self.constraints(terms, start);
        let (mut outcome, mut numbering) = (Flat::default(), Numbering::default());
        for term in [terms].into_iter().chain(constraints.into_iter().flat_map(|(left, right)| [left, right])) {
            self.export(term, &mut numbering, &mut outcome);
        }
        (outcome, numbering.variables.iter().all(|var| !var.is_lazy() || var.address() < start))
    }
}
