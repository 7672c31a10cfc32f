//! Goals that need all the answers of another: `[t for goals]` and `refute`.
//!
//! Each is a region whose answers are copied into a bag and failed, so that it ends at its barrier.

use super::Machine;
use super::code::{Code, Next, Role};
use crate::budget::Lease;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::heap::{Header, Word};

#[derive(Clone)]
pub(super) struct Bag {
    pub(super) region: usize,
    /// Each answer of a collection is a scope. A refutation keeps one `Flat` for each.
    answers: Vec<Flat>,
    lease: Lease,
}

/// Adds the template, with its constraints, to the bag.
pub static COLLECT: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let term = m.args[0];
    m.gather(term, &COLLECT, |m, constraints, answers| {
        answers.resize_with(1, Flat::default);
        let (flat, mut numbering) = (&mut answers[0], Numbering::default());
        let before = flat.bytes();
        m.export_in_full(term, &mut numbering, flat);
        for (left, right) in constraints {
            let pair = m.raw(Word::header(Header::Differ, 0, 2), &[left, right]);
            m.export(pair, &mut numbering, flat);
        }
        if !numbering.variables.is_empty() {
            flat.end_scope();
        }
        flat.bytes() - before
    })
});

/// Unifies its argument with the list of what was collected.
pub static COLLECTED: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let (mut elements, result) = (Vec::new(), m.args[0]);
    for flat in m.take_bag() {
        m.import_all(&flat, &mut Renaming::default(), &mut elements);
    }
    let list = m.list(&elements, Word::NIL);
    let equal = m.post_imported() && m.unify(result, list);
    m.proceed_if(equal)
});

/// Adds the values of a list of variables, and a list of their constraints, to the bag.
pub static WITNESS: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let variables = m.args[0];
    m.gather(variables, &WITNESS, |m, constraints, answers| {
        let pairs: Vec<Word> = constraints.into_iter().map(|(left, right)| m.cons(left, right)).collect();
        let (pairs, mut flat) = (m.list(&pairs, Word::NIL), Flat::default());
        let answer = m.record(&[variables, pairs]);
        m.export(answer, &mut Numbering::default(), &mut flat);
        let bytes = flat.bytes();
        answers.push(flat);
        bytes
    })
});

/// Constrains a list of variables to be none of the answers in the bag.
pub static REFUTED: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let (variables, answers) = (m.args[0], m.take_bag());
    let exclusion = |flat: &Flat| {
        let mut renaming = Renaming::default();
        let general = m.import(&flat.quantified(true), &mut Renaming::default());
        let (kept, broken) = (m.import(flat, &mut renaming), m.import(&flat.quantified(false), &mut renaming));
        let parts = [m.field(general, 0), m.field(kept, 0), m.field(kept, 1), m.field(broken, 1)];
        m.record(&parts)
    };
    let exclusions: Vec<Word> = answers.iter().map(exclusion).collect();
    let exclusions = m.links(&exclusions);
    m.jump(&EXCLUDE, [variables, exclusions])
});

/// Takes the variables and a list of answers: each as a pattern, as an instance, and the
/// instance's constraints in the two forms that `VIOLATE` takes.
static EXCLUDE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [variables, answers] = m.registers();
    if answers == Word::NIL {
        return m.proceed();
    }
    let [answer, rest] = m.parts(answers);
    if m.field(answer, 2) != Word::NIL {
        m.push_choice(&MATCH_AND_VIOLATE, [variables, answers]);
    }
    if m.differ(variables, m.field(answer, 0)) { m.jump(&EXCLUDE, [variables, rest]) } else { m.fail() }
});

/// The other way not to be an answer: to match it, and break one of its constraints.
static MATCH_AND_VIOLATE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [variables, answers] = m.registers();
    let [answer, rest] = m.parts(answers);
    let [_, _, instance, kept, broken] = m.parts(answer);
    if m.unify(variables, instance) { m.jump(&VIOLATE, [variables, rest, kept, broken]) } else { m.fail() }
});

/// Breaks the first constraint, or keeps it and breaks a later one, so that no answer repeats.
/// The pairs in `kept` have universal variables where those in `broken` have ordinary ones.
static VIOLATE: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [variables, rest, kept, broken] = m.registers();
    let [pair, later] = m.parts(broken);
    if later != Word::NIL {
        m.push_choice(&KEEP, [variables, rest, kept, later]);
    }
    let [left, right] = m.parts(pair);
    if m.unify(left, right) { m.jump(&EXCLUDE, [variables, rest]) } else { m.fail() }
});

static KEEP: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [pair, later] = m.parts(m.args[2]);
    let [left, right] = m.parts(pair);
    m.args[2] = later;
    if m.differ(left, right) { &VIOLATE } else { m.fail() }
});

impl Machine {
    /// Gives the region just begun a bag.
    pub fn open_bag(&mut self) {
        self.bags.push(Bag { region: self.region, answers: Vec::new(), lease: self.lease() });
    }

    pub(super) fn has_bag(&self) -> bool {
        self.bags.last().is_some_and(|bag| bag.region == self.region)
    }

    /// Drops the innermost region's bag, if it has one.
    pub(super) fn discard_bag(&mut self) {
        if self.has_bag() {
            self.bags.pop();
        }
    }

    fn take_bag(&mut self) -> Vec<Flat> {
        self.bags.pop().map(|bag| bag.answers).unwrap_or_default()
    }

    /// The list of the unbound variables in `terms` that are no lazy calls.
    pub fn variables_of(&mut self, terms: &[Word]) -> Word {
        let terms = self.record(terms);
        let mut variables = self.variables(terms);
        variables.retain(|var| !var.is_lazy());
        self.list(&variables, Word::NIL)
    }

    /// Has `add` put one answer in the bag and say how many bytes that took, then fails.
    fn gather(
        &mut self,
        term: Word,
        again: Next,
        add: impl FnOnce(&mut Self, Vec<(Word, Word)>, &mut Vec<Flat>) -> usize,
    ) -> Next {
        if let Some(next) = self.evaluate_fully(term, again) {
            return next;
        }
        let start = self.barrier().map_or(0, |barrier| barrier.heap);
        self.close_goals_since(start);
        let constraints = self.constraints(term, start);
        if let Some(mut bag) = self.bags.pop() {
            // The tokens, their vector's slack, and the list that they will become.
            bag.lease.add(6 * add(self, constraints, &mut bag.answers));
            self.bags.push(bag);
        }
        self.check_memory();
        self.fail()
    }
}
