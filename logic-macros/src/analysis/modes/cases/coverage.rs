//! Whether some alternative applies in every case.
//!
//! A case that none covers may not exist: an enum may have no other variant, or a call may never
//! fail. That becomes a premise, and only where it is needed, since it may turn out to be false.

use std::collections::{BTreeMap, BTreeSet};

use super::classes::{Class, interval_of, tag_of};
use super::{Cases, MAX_WORK, Row, Split, too_many_cases};
use crate::analysis::modes::claim::{Premise, TypeCheck, TypeFact, Verdict};
use crate::analysis::modes::formula::{Accepts, Formula, Interval, TestId, order};
use crate::analysis::modes::subject::{Subject, SubjectId, Tag};
use crate::report::Extent;
use crate::syntax::{Determinism, TermKind};

/// A reason why a class of some subject may have no values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Assumption {
    Succeeds,
    Closed,
    AtLeast(i128),
    AtMost(i128),
    TotalOrder,
    ExactOrder,
}

/// One step on the way to a case.
#[derive(Clone)]
pub(super) struct Decision {
    pub subject: SubjectId,
    pub class: Class,
    sample: TestId,
    assumption: Option<Assumption>,
    /// The last alternative that this ruled out.
    last_dropped: Option<usize>,
}

/// The assumptions about each subject, with a test of it.
type Assumed = BTreeMap<SubjectId, (TestId, BTreeSet<Assumption>)>;

fn is_assumed(assumed: &Assumed, Decision { subject, assumption, .. }: &Decision) -> bool {
    assumption.zip(assumed.get(subject)).is_some_and(|(assumption, (_, all))| all.contains(&assumption))
}

impl<'a> Cases<'_, 'a> {
    /// Whether one of `alternatives` always holds.
    pub fn cover_everything(&self, alternatives: &[Formula]) -> Verdict<'a> {
        let rows = alternatives.iter().cloned().enumerate().filter(|(_, formula)| formula.constant() != Some(false));
        let mut pending: Vec<(Vec<Row>, Vec<Decision>)> = vec![(rows.collect(), Vec::new())];
        let (mut assumed, mut work, mut names) = (Assumed::new(), 0, BTreeMap::new());
        while let Some((rows, case)) = pending.pop() {
            let is_covered = rows.iter().any(|(_, formula)| formula.constant() == Some(true));
            if is_covered || case.iter().any(|decision| is_assumed(&assumed, decision)) {
                continue;
            }
            // The last alternative is the likeliest to cover much.
            let Some(subject) = rows.last().and_then(|row| self.first_subject(row)) else {
                let Some((decision, assumption)) =
                    likeliest_assumption(&case).filter(|_| !self.is_a_goals_fault(&case))
                else {
                    return Verdict::refuted(self.missing_case(alternatives, &case));
                };
                assumed.entry(decision.subject).or_insert((decision.sample, BTreeSet::new())).1.insert(assumption);
                continue;
            };
            names.entry(subject).or_insert_with(|| self.distinct_names(subject));
            let split = self.split(&rows, subject);
            work += rows.len() + split.classes.len() * split.others.len();
            if work > MAX_WORK {
                return Verdict::refuted(too_many_cases((&self.declaration.name).into()));
            }
            for class in split.classes.iter().rev() {
                let left = self.rows_in(&split, class, true);
                let is_dropped = |number: &usize| left.binary_search_by_key(number, |(number, _)| *number).is_err();
                let last_dropped = rows.iter().rev().map(|(number, _)| *number).find(is_dropped);
                let (sample, assumption) = (split.sample, self.assumption(&split, class));
                let decision = Decision { subject, class: class.clone(), sample, assumption, last_dropped };
                pending.push((left, case.iter().cloned().chain([decision]).collect()));
            }
        }
        let premises = assumed.into_iter().flat_map(|(subject, (sample, all))| self.premises(subject, sample, &all));
        Verdict::given(premises.chain(names.into_values().flatten()).collect())
    }

    /// Whether the last alternative outlived the others, only to fail at a goal that nothing excuses.
    /// That goal is then a likelier mistake than a case on the way to it is empty.
    fn is_a_goals_fault(&self, case: &[Decision]) -> bool {
        let Some((last, earlier)) = case.split_last() else { return false };
        last.assumption.is_none()
            && self.tests.get(last.sample).goal.is_some()
            && earlier.iter().all(|decision| decision.last_dropped <= last.last_dropped)
    }

    /// What would make a class empty.
    fn assumption(&self, split: &Split<'_>, class: &Class) -> Option<Assumption> {
        let sample = self.tests.get(split.sample);
        if let Accepts::Success(always) = &sample.accepts {
            let may_be_assumed = matches!(class, Class::Success(false)) && always.as_ref().is_some_and(Verdict::holds);
            return may_be_assumed.then_some(Assumption::Succeeds);
        }
        if !self.declaration.typed || sample.term.is_none() {
            return None;
        }
        match *class {
            Class::Order(order::UNORDERED | order::SAME_UNORDERED) => Some(Assumption::TotalOrder),
            Class::Order(order::TIED) => Some(Assumption::ExactOrder),
            // Every type of integer has those from 0 to 127.
            Class::Interval(Interval { is_char: false, least, greatest }) => match (least, greatest) {
                (i128::MIN, ..0) | (_, -1) => Some(Assumption::AtLeast(greatest + 1)),
                (128.., i128::MAX) => Some(Assumption::AtMost(least - 1)),
                _ => None,
            },
            Class::Other => {
                let is_endless = matches!(tag_of(sample), Some(Tag::Symbol(..) | Tag::Text(_) | Tag::Float(_)));
                (!is_endless).then_some(Assumption::Closed)
            }
            _ => None,
        }
    }

    fn premises(&self, subject: SubjectId, sample: TestId, assumed: &BTreeSet<Assumption>) -> Vec<Premise<'a>> {
        let sample = self.tests.get(sample);
        let Some(term) = sample.term else {
            let Accepts::Success(Some(always)) = &sample.accepts else { return Vec::new() };
            return always.premises.clone();
        };
        let least = assumed.iter().filter_map(|it| if let Assumption::AtLeast(n) = it { Some(*n) } else { None }).max();
        let greatest =
            assumed.iter().filter_map(|it| if let Assumption::AtMost(n) = it { Some(*n) } else { None }).min();
        let variants = self.tests.mentions(subject).filter_map(|test| match &test.term?.kind {
            TermKind::Constructor(constructor) => Some(constructor),
            _ => None,
        });
        let fact = match &term.kind {
            _ if assumed.contains(&Assumption::ExactOrder) => TypeFact::ExactOrder,
            _ if assumed.contains(&Assumption::TotalOrder) => TypeFact::TotalOrder,
            _ if interval_of(sample).is_some() && least.or(greatest).is_some() => TypeFact::Within(least, greatest),
            TermKind::Constructor(_) => TypeFact::Variants(variants.collect()),
            _ => TypeFact::Closed,
        };
        let at = match (&fact, sample.goal) {
            (TypeFact::ExactOrder | TypeFact::TotalOrder, Some(goal)) => goal.extent(),
            _ => self.parameter_name(subject).unwrap_or(term.extent),
        };
        vec![Premise::Type(TypeCheck { term, fact, at })]
    }

    /// Where a subject that is a parameter is named: in a `#[det]`, or else in the declaration.
    fn parameter_name(&self, subject: SubjectId) -> Option<Extent> {
        let &Subject::Parameter(index) = self.subjects.get(subject) else { return None };
        let (declared, _) = self.declaration.parameters.get(index)?;
        let promises =
            self.declaration.options.promises.iter().filter(|promise| promise.determinism == Determinism::Det);
        Some(promises.flat_map(|promise| &promise.inputs).find(|name| *name == declared).unwrap_or(declared).into())
    }
}

/// Later alternatives are there for when earlier ones fail, so it is what rules out the last one that
/// is meant not to happen. A call whose failure rules out nothing is a condition, and is meant to fail.
fn likeliest_assumption(case: &[Decision]) -> Option<(&Decision, Assumption)> {
    let candidates = case.iter().filter_map(|decision| Some((decision, decision.assumption?)));
    candidates
        .filter(|&(decision, assumption)| assumption != Assumption::Succeeds || decision.last_dropped.is_some())
        .max_by_key(|(decision, _)| decision.last_dropped)
}
