//! A cut or `once` over a table that is still filling.
//!
//! Which answer comes first is not known until the table is complete, and that waits for this very
//! goal. So every answer is taken as far as the commit, each by a run of the consumer. If all those
//! runs commit to the same outcome, so would the first answer. If two differ, the table is unstratified.

use super::Tables;
use crate::error::Error;
use crate::heap::collect::Tracer;
use crate::heap::flat::{Flat, Numbering};
use crate::heap::{Header, Word};
use crate::machine::Machine;
use crate::machine::control::{Call, FAIL, Region, RegionKind};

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

impl Tables {
    /// The top of the heap when the region of a shared cut first began.
    pub(in crate::machine) fn start_of_cut(&self, cut: usize) -> usize {
        self.filling.cuts[cut].start
    }
}

impl Machine {
    /// Shares the regions inside the innermost table's with a new consumer. Returns them, outermost
    /// first, and that table's region.
    pub(super) fn share_cuts(&mut self) -> Result<(Vec<usize>, Region), Error> {
        let is_fill = |region: &Region| region.kind == RegionKind::Fill;
        let depth = self.control.regions().iter().rposition(is_fill).expect("an incomplete table has a region");
        let (table, inner) = (self.control.regions()[depth], depth + 1..self.control.regions().len());
        let mut shared = inner.rev().map(|depth| self.share_cut(depth)).collect::<Result<Vec<usize>, Error>>()?;
        if !shared.is_empty() && self.is_trying_in(table) {
            return Err(Error::unstratified("a waiting goal that wakes under a cut or `once`"));
        }
        shared.reverse();
        Ok((shared, table))
    }

    fn share_cut(&mut self, depth: usize) -> Result<usize, Error> {
        let region = self.control.regions()[depth];
        if let RegionKind::SharedCut(cut) = region.kind {
            return Ok(cut);
        }
        let (barrier, start) = (self.control.choice(region.barrier).call, self.start_of(region));
        // Whether the alternative runs would depend on the table having no answer.
        if barrier.code.otherwise.is_some() {
            let error =
                Error::unstratified("`not`, `refute`, a condition, `[… for …]` or a cut that has later clauses");
            return Err(error.at(barrier.code.site));
        }
        let cut = self.tables.filling.cuts.len();
        self.tables.filling.cuts.push(SharedCut { barrier, start, outcome: None });
        self.control.set_kind(depth, RegionKind::SharedCut(cut));
        Ok(cut)
    }

    /// Begins a run of a consumer inside a shared cut.
    pub(super) fn enter_shared_cut(&mut self, cut: usize) {
        let env = std::mem::replace(&mut self.env, self.tables.filling.cuts[cut].barrier.env);
        self.push_region(RegionKind::SharedCut(cut), &FAIL, []);
        self.env = env;
    }

    /// Whether this run is the first to commit, and so the one to go on.
    #[cold]
    #[inline(never)]
    pub(in crate::machine) fn is_first_commit(&mut self, cut: usize, own: &[Word]) -> bool {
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
            let error = Error::unstratified("a cut or `once` whose result depends on which answer comes first");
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
        let constraints = self.pending_on(terms, start);
        let (mut outcome, mut numbering) = (Flat::default(), Numbering::default());
        for term in [terms].into_iter().chain(constraints.into_iter().flat_map(|(left, right)| [left, right])) {
            self.export(term, &mut numbering, &mut outcome);
        }
        (outcome, numbering.variables.iter().all(|var| !var.is_lazy() || var.address() < start))
    }
}
