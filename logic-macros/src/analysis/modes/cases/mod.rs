//! Whether alternatives overlap, and whether they leave a case out.
//!
//! Both split the values of one subject after another, and drop the alternatives that a case rules
//! out, as a compiler of pattern matches does.

mod classes;
mod coverage;
mod missing;

use std::collections::{BTreeMap, HashMap};

use self::classes::{Class, tag_of};
use super::claim::{Cause, Premise, TypeCheck, TypeFact, Verdict};
use super::formula::{Formula, Test, TestId, Tests};
use super::subject::{SubjectId, Subjects, Tag};
use crate::report::Extent;
use crate::syntax::{Declaration, TermKind};

/// How many alternatives one question may look at, over all its cases. Telling tests apart is
/// exponential at worst.
const MAX_WORK: usize = 2_000_000;

/// An alternative that is still possible, by its number, with what is undecided of its formula.
type Row = (usize, Formula);

pub struct Cases<'c, 'a> {
    pub declaration: &'a Declaration,
    pub subjects: &'c Subjects<'a>,
    pub tests: &'c Tests<'a>,
}

/// One subject, split.
struct Split<'r> {
    subject: SubjectId,
    classes: Vec<Class>,
    /// A test of it that has a term, if any has.
    sample: TestId,
    /// The rows that need it to have one tag, and the others. Each class then looks at few rows of a long table.
    by_tag: HashMap<Tag, Vec<&'r Row>>,
    others: Vec<&'r Row>,
}

fn too_many_cases(at: Extent) -> Cause {
    Cause::new(
        at,
        "there are too many cases here to check".to_owned(),
        "tell the clauses apart by cuts, or split them up",
    )
}

impl<'a> Cases<'_, 'a> {
    fn split<'r>(&self, rows: &'r [Row], subject: SubjectId) -> Split<'r> {
        let is_own = |id: &TestId| self.tests.get(*id).subject == subject;
        let ids: Vec<TestId> = rows.iter().flat_map(|(_, formula)| formula.tests()).filter(is_own).collect();
        let tests: Vec<&Test<'a>> = ids.iter().map(|&id| self.tests.get(id)).collect();
        let (mut by_tag, mut others) = (HashMap::<Tag, Vec<&Row>>::new(), Vec::new());
        for row in rows {
            match row.1.required().filter(is_own).find_map(|id| tag_of(self.tests.get(id))) {
                Some(tag) => by_tag.entry(tag.clone()).or_default().push(row),
                None => others.push(row),
            }
        }
        let sample = ids.iter().copied().find(|&id| self.tests.get(id).term.is_some()).unwrap_or(ids[0]);
        Split { subject, classes: self.classes(subject, &tests), sample, by_tag, others }
    }

    /// The rows that are left in one class. A test that is an error there counts as `on_error`.
    fn rows_in(&self, split: &Split<'_>, class: &Class, on_error: bool) -> Vec<Row> {
        let decide = |id: TestId| {
            let test = self.tests.get(id);
            (test.subject == split.subject).then(|| class.passes(&test.accepts).unwrap_or(on_error))
        };
        let tagged = class.tag().and_then(|tag| split.by_tag.get(&tag)).into_iter().flatten();
        let rows = tagged.chain(&split.others).map(|(number, formula)| (*number, formula.decided(&decide)));
        let mut rows: Vec<Row> = rows.filter(|(_, formula)| formula.constant() != Some(false)).collect();
        rows.sort_by_key(|&(number, _)| number);
        rows
    }

    fn first_subject(&self, (_, formula): &Row) -> Option<SubjectId> {
        formula.tests().first().map(|&id| self.tests.get(id).subject)
    }

    /// What it takes for the differently named constructors of a subject to be different.
    fn distinct_names(&self, subject: SubjectId) -> Vec<Premise<'a>> {
        let is_named = |term: &&crate::syntax::Term| matches!(term.kind, TermKind::Constructor(_));
        let has_several = self.tests.mentions(subject).nth(1).is_some();
        let terms =
            self.tests.mentions(subject).take_while(|_| has_several).filter_map(|test| test.term).filter(is_named);
        terms.map(|term| Premise::Type(TypeCheck { term, fact: TypeFact::OwnName, at: term.extent })).collect()
    }

    /// Whether at most one alternative has answers. Each comes with whether it cuts off those after it.
    /// `blame` is given two that overlap.
    pub fn exclude_each_other(
        &self,
        alternatives: &[(Formula, bool)],
        at: Extent,
        blame: impl FnOnce(usize, usize) -> Cause,
    ) -> Verdict<'a> {
        let cuts = |(number, _): &Row| alternatives[*number].1;
        let rows = alternatives.iter().map(|(formula, _)| formula.clone()).enumerate();
        let mut pending: Vec<Vec<Row>> = vec![rows.filter(|(_, formula)| formula.constant() != Some(false)).collect()];
        let (mut work, mut names) = (0, BTreeMap::new());
        while let Some(rows) = pending.pop() {
            let rows = &rows[rows.iter().take_while(|row| cuts(row)).count()..];
            let [first, second, ..] = rows else { continue };
            let Some(subject) = self.first_subject(first).or_else(|| self.first_subject(second)) else {
                return Verdict::refuted(blame(first.0, second.0));
            };
            names.entry(subject).or_insert_with(|| self.distinct_names(subject));
            let split = self.split(rows, subject);
            work += rows.len() + split.classes.len() * split.others.len();
            if work > MAX_WORK {
                return Verdict::refuted(too_many_cases(at));
            }
            pending.extend(split.classes.iter().rev().map(|class| self.rows_in(&split, class, false)));
        }
        Verdict::given(names.into_values().flatten().collect())
    }
}
