//! Answers that one thread finds and another reads. Their Rust types need not be `Send`, so they go as terms.

use std::any::Any;
use std::rc::Rc;

use crate::budget::{Budget, buffer};
use crate::error::Error;
use crate::heap::Word;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::machine::Machine;
use crate::machine::branch::thread::InPlace;
use crate::machine::query::Query;

/// Each is a record of the query's parameters, and then of the pairs in them that must differ.
#[derive(Default)]
pub(crate) struct Packed {
    terms: Flat,
    /// Where each ends among the tokens and the foreign values, and whether it has repeats.
    ends: Vec<((usize, usize), bool)>,
    /// Those that were only counted.
    pub(crate) count: usize,
}

pub(crate) struct Unpacker {
    place: InPlace,
    packed: Packed,
    read: usize,
}

impl Packed {
    pub(crate) fn is_empty(&self) -> bool {
        self.ends.is_empty() && self.count == 0
    }

    pub(crate) fn bytes(&self) -> usize {
        buffer(self.terms.bytes() + size_of_val(&self.ends[..]))
    }
}

impl Unpacker {
    pub(crate) fn new(query: &Rc<Query>, budget: &Rc<Budget>) -> Self {
        Self { place: InPlace::without_arguments(query, budget), packed: Packed::default(), read: 0 }
    }

    pub(crate) fn load(&mut self, packed: Packed) {
        (self.packed, self.read) = (packed, 0);
    }

    pub(crate) fn next(&mut self) -> Option<Result<Box<dyn Any>, Error>> {
        let (&(end, has_repeats), machine) = (self.packed.ends.get(self.read)?, self.place.machine.get());
        let start = self.read.checked_sub(1).map_or((0, 0), |last| self.packed.ends[last].0);
        self.read += 1;
        let (extent, mut terms, mut stack) =
            (machine.extent(), self.packed.terms.between(start, end), std::mem::take(&mut machine.scratch));
        terms.has_repeats = has_repeats;
        machine.import_all(terms, &mut Renaming::default(), &mut stack);
        let record = stack.pop()?;
        machine.scratch = stack;
        let (parameters, sides) = (machine.field(record, 0), &machine.fields(record)[1..]);
        let constraints = sides.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
        let answer = machine.read_parameters(parameters, constraints);
        machine.heap.free_since(extent);
        Some(answer)
    }
}

impl Machine {
    /// Adds the answer of the branch that has just been solved.
    pub(super) fn pack_answer(&mut self, packed: &mut Packed) -> Result<(), Error> {
        let only_counts = self.budget().only_counts.get();
        if !only_counts {
            let mut terms = vec![self.parameters()];
            terms.extend(self.pending_on(terms[0], 0).into_iter().flat_map(<[Word; 2]>::from));
            let record = self.record(&terms);
            self.flat.clear();
            self.heap.export(record, &mut Numbering::default(), &mut self.flat);
        }
        if let Some(error) = self.heap.fault.take() {
            return Err(error.at(self.session.query.as_ref().and_then(|query| query.code.site)));
        }
        if only_counts {
            packed.count += 1;
        } else {
            let Flat { tokens, foreign, .. } = &mut packed.terms;
            tokens.extend_from_slice(&self.flat.tokens);
            foreign.append(&mut self.flat.foreign);
            packed.ends.push(((tokens.len(), foreign.len()), self.flat.whole().has_repeats));
        }
        Ok(())
    }
}
