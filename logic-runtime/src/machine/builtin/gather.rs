//! Goals that need all the answers of another: `[t for goals]` and `refute`.
//!
//! Each is a region whose answers are copied into a bag and failed, so that it ends at its barrier.
//! What `refute` does with them is in `exclude`.

use super::aggregate::Total;
use crate::budget::{Lease, buffer};
use crate::error::{Error, ErrorKind};
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::heap::{Header, Integer, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::control::RegionKind;
use crate::machine::suspend::Need;

/// The tokens after which a collection begins another `Flat`. Each is dropped as soon as it is part of the list.
const BATCH_TOKENS: usize = 1 << 10;

/// The bags of a branch, outermost first. Each outlives its region until the answers are taken out.
#[derive(Clone, Default)]
pub(in crate::machine) struct Bags(Vec<Bag>);

impl Bags {
    pub(in crate::machine) fn pop(&mut self) -> Option<Bag> {
        self.0.pop()
    }

    #[inline(always)]
    pub(in crate::machine) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn take_total(&mut self) -> Total {
        self.0.last_mut().map(|bag| std::mem::take(&mut bag.total)).unwrap_or_default()
    }

    /// The depth of the innermost bag's region, and the best value of its objective, if it has one.
    #[inline]
    pub(super) fn best(&self) -> Option<(usize, Integer)> {
        self.0.last().and_then(|bag| Some((bag.depth, bag.total.best?)))
    }

    pub(super) fn set_total(&mut self, total: Total) {
        if let Some(bag) = self.0.last_mut() {
            bag.lease.set(total.value.bytes());
            bag.total = total;
        }
    }

    pub(in crate::machine) fn clear(&mut self) {
        self.0.clear();
    }
}

#[derive(Clone)]
pub(in crate::machine) struct Bag {
    /// The depth of its region.
    depth: usize,
    /// A collection keeps batches, in which each answer is a scope. A refutation keeps each answer by itself.
    answers: Vec<Flat>,
    /// The bytes of all but the last of those.
    closed: usize,
    /// An aggregate keeps this instead.
    total: Total,
    lease: Lease,
}

impl Bag {
    fn new(depth: usize, lease: Lease) -> Self {
        Self { depth, answers: Vec::new(), closed: 0, total: Total::default(), lease }
    }

    /// Ends the last `Flat`, and begins another.
    fn begin(&mut self) {
        if let Some(last) = self.answers.last_mut() {
            last.tokens.shrink_to_fit();
            self.closed += last.bytes() + size_of::<Flat>();
        }
        self.answers.push(Flat::default());
    }

    pub(in crate::machine) fn pop(&mut self) -> Option<Flat> {
        let last = self.answers.pop()?;
        self.lease.set(self.closed);
        self.closed -= self.answers.last().map_or(0, |last| last.bytes() + size_of::<Flat>());
        Some(last)
    }
}

/// Adds the template, with its constraints, to the bag.
pub static COLLECT: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let term = m.args[0];
    m.gather(term, &COLLECT, |m, constraints| m.add_element(term, constraints))
});

/// Unifies its argument with the list of what was collected.
pub static COLLECTED: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let Some(mut bag) = m.bags.pop() else { return m.fail() };
    // Nothing can be collected while the list is being built. A token takes at most three cells.
    if bag.closed > 0 && m.budget().memory_left() <= buffer(3 * bag.closed) {
        if m.direct.is_called_out() {
            m.bags.0.push(bag);
            m.alert();
            return &COLLECTED;
        }
        m.collect(&COLLECTED);
    }
    let (mut list, mut elements, mut constraints) = (Word::NIL, Vec::new(), Vec::new());
    while let Some(batch) = bag.pop() {
        elements.clear();
        m.import_all(batch.whole(), &mut Renaming::default(), &mut elements);
        list = m.list(&elements, list);
        constraints.extend(m.heap.posted.drain(..).rev());
        if !bag.answers.is_empty() && !m.fits_as_it_is() {
            return m.fail();
        }
    }
    let result = m.args[0];
    let equal = constraints.into_iter().rev().all(|(left, right)| m.post_pending(left, right)) && m.unify(result, list);
    m.proceed_if(equal)
});

/// Adds the values of a list of variables, and a list of their constraints, to the bag.
pub static WITNESS: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let variables = m.args[0];
    m.gather(variables, &WITNESS, |m, constraints| {
        if constraints.iter().any(|&(_, side)| m.is_range(side)) {
            let message = "`refute` cannot rule out a domain; give its variables values with `label`, or use `not`";
            return m.raise(Error::new(ErrorKind::Floundered, message));
        }
        let pairs: Vec<Word> = constraints.into_iter().map(|(left, right)| m.cons(left, right)).collect();
        let pairs = m.list(&pairs, Word::NIL);
        let answer = m.record(&[variables, pairs]);
        m.add_to_bag(0, |m, flat| {
            m.export(answer, &mut Numbering::default(), flat);
        });
    })
});

impl Machine {
    /// Gives the region just begun a bag.
    pub fn open_bag(&mut self) {
        let depth = self.control.regions().len() - 1;
        self.control.set_kind(depth, RegionKind::Gather);
        self.bags.0.push(Bag::new(depth, self.lease()));
    }

    /// Begins a bag for a region of direct code, which has no depth until it is handed over.
    #[inline(never)]
    pub fn open_native_bag(&mut self) {
        self.bags.0.push(Bag::new(usize::MAX, self.lease()));
    }

    /// Tells the bags from index `first` on which of the regions from `depth` on are theirs.
    pub(in crate::machine) fn find_regions_of_bags(&mut self, first: usize, depth: usize) {
        let regions = self.control.regions();
        let mut depths = (depth..regions.len()).filter(|&depth| regions[depth].kind == RegionKind::Gather);
        self.bags.0.iter_mut().skip(first).for_each(|bag| bag.depth = depths.next().unwrap_or(regions.len()));
    }

    /// As `COLLECT`, for direct code. False if the term may have constraints or lazy calls.
    #[inline(never)]
    pub fn collect_directly(&mut self, term: Word) -> bool {
        let is_plain = self.calm() && (!self.heap.has_watched || self.ready(Need::Ground, &[term]));
        if is_plain {
            self.add_element(term, Vec::new());
        }
        is_plain
    }

    /// The top of the heap when the innermost region with a bag began.
    #[inline]
    pub(in crate::machine) fn start_of_gathering(&self) -> Option<usize> {
        let region = *self.control.regions().get(self.bags.0.last()?.depth)?;
        Some(self.start_of(region))
    }

    /// The list of the unbound variables in `terms` that are no lazy calls.
    pub fn variables_of(&mut self, terms: &[Word]) -> Word {
        let terms = self.record(terms);
        let mut variables = self.variables(terms);
        variables.retain(|var| !var.is_lazy());
        self.list(&variables, Word::NIL)
    }

    /// Has `add` put one answer in the bag, with its constraints. Then fails.
    pub(super) fn gather(&mut self, term: Word, again: Next, add: impl FnOnce(&mut Self, Vec<(Word, Word)>)) -> Next {
        if let Some(next) = self.evaluate_fully(term, again) {
            return next;
        }
        debug_assert!(self.control.innermost().is_some_and(|region| region.kind == RegionKind::Gather));
        let start = self.start_of_gathering().unwrap_or(0);
        self.close_goals_since(start);
        let constraints = self.pending_on(term, start);
        add(self, constraints);
        self.fail()
    }

    fn add_element(&mut self, term: Word, constraints: Vec<(Word, Word)>) {
        self.add_to_bag(BATCH_TOKENS, |m, flat| {
            let mut numbering = Numbering::default();
            m.export_in_full(term, &mut numbering, flat);
            for (left, right) in constraints {
                let pair = m.raw(Word::header(Header::Differ, 0, 2), &[left, right]);
                m.export(pair, &mut numbering, flat);
            }
            if !numbering.variables.is_empty() {
                flat.end_scope();
            }
        });
    }

    /// Has `write` add to the bag, in a new `Flat` if the last has `batch` tokens.
    fn add_to_bag(&mut self, batch: usize, write: impl FnOnce(&mut Self, &mut Flat)) {
        if let Some(mut bag) = self.bags.pop() {
            if bag.answers.last().is_none_or(|last| last.tokens.len() >= batch) {
                bag.begin();
            }
            if let Some(last) = bag.answers.last_mut() {
                write(self, last);
                bag.lease.set(bag.closed + buffer(last.bytes()));
            }
            self.bags.0.push(bag);
        }
        self.check_memory();
    }
}
