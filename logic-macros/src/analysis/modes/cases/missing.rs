//! Saying which case no alternative covers.

use super::Cases;
use super::classes::Class;
use super::coverage::Decision;
use crate::analysis::modes::claim::Cause;
use crate::analysis::modes::formula::{Accepts, Formula, Interval, Test, TestId};
use crate::analysis::modes::store::spelling;
use crate::analysis::modes::subject::{Field, Subject, SubjectId, Tag};
use crate::analysis::modes::words;
use crate::syntax::{Builtin, Kind, Style, TermKind};

/// Deeper parts of a case are shown as `_`.
const MAX_SHOWN_DEPTH: usize = 12;

const ADD_A_CLAUSE: &str = "add a clause for that case, or promise `semidet`";
const TAKE_APART: &str = "pass a new variable and take it apart afterwards, or promise `semidet`";
const DECLARE_TYPES: &str = "an untyped argument can be any term; declare its type, or promise `semidet`";

impl<'a> Cases<'_, 'a> {
    pub(super) fn missing_case(&self, alternatives: &[Formula], case: &[Decision]) -> Cause {
        let tests: Vec<_> = alternatives.iter().filter_map(|formula| self.failed_test(formula, case)).collect();
        let failed: Vec<_> = tests.iter().filter_map(|test| Some((test.goal?, test))).collect();
        let (name, call) = (&self.declaration.name, words::quoted(&self.show_call(case)));
        let has_other = case.iter().any(|decision| matches!(decision.class, Class::Other));
        let advice = if has_other && !self.declaration.typed { DECLARE_TYPES } else { ADD_A_CLAUSE };
        match &failed[..] {
            // A head meets an argument that is neither ground nor fresh.
            [] if tests.iter().any(|test| matches!(test.accepts, Accepts::Success(_))) => {
                Cause::new(name, format!("what `{name}` gives may not match what the call expects"), TAKE_APART)
            }
            [] => Cause::new(name, format!("no clause matches {call}"), advice),
            [(goal, test)] => {
                let problem = format!("{} may fail", words::goal(*goal));
                let reason =
                    if let Accepts::Success(Some(always)) = &test.accepts { always.cause.as_ref() } else { None };
                reason.map_or_else(
                    || Cause::new(goal.extent(), problem.clone(), words::PROVIDE),
                    |it| it.leads_to(goal.extent(), &problem),
                )
            }
            _ => {
                let goals: Vec<String> = failed.iter().take(4).map(|(goal, _)| words::goal(*goal)).collect();
                let more = if failed.len() > goals.len() { ", and so on" } else { "" };
                Cause::new(name, format!("no clause applies to {call} when {} fail{more}", words::list(&goals)), advice)
            }
        }
    }

    /// The test at which an alternative fails in this case, as the clause would come to it.
    fn failed_test(&self, formula: &Formula, case: &[Decision]) -> Option<&Test<'a>> {
        let outcome = |id: TestId| {
            let test = self.tests.get(id);
            class_of(case, test.subject).map(|class| class.passes(&test.accepts).unwrap_or(true))
        };
        let is_false = |part: &&Formula| part.decided(&outcome).constant() == Some(false);
        let mut formula = formula;
        loop {
            formula = match formula {
                Formula::All(parts) => parts.iter().find(is_false)?,
                // Of an `if`, it is the branch that was taken that is to blame.
                Formula::Any(parts) => parts.iter().max_by_key(|part| match part {
                    Formula::All(parts) => parts.iter().position(|part| is_false(&part)),
                    _ => Some(0),
                })?,
                Formula::Not(_) | Formula::Test(_) => return formula.tests().last().map(|&id| self.tests.get(id)),
            };
        }
    }

    fn show_call(&self, case: &[Decision]) -> String {
        let declaration = self.declaration;
        let argument = |index| self.show(self.subjects.find(&Subject::Parameter(index)), case, 0);
        let args: Vec<String> = (0..declaration.parameters.len()).map(argument).collect();
        let input = (declaration.kind == Kind::Grammar).then(|| format!(" --> {}", argument(args.len())));
        format!("{}({}){}", declaration.name, args.join(", "), input.unwrap_or_default())
    }

    /// A pattern for the values that a subject has in this case.
    fn show(&self, subject: Option<SubjectId>, case: &[Decision], depth: usize) -> String {
        let Some(subject) = subject.filter(|_| depth < MAX_SHOWN_DEPTH) else { return "_".to_owned() };
        let as_text = || class_of(case, self.subjects.find(&Subject::AsText(subject))?);
        let tag = match class_of(case, subject).or_else(as_text) {
            Some(Class::Tag(tag)) => tag,
            Some(Class::Interval(interval)) => return show_interval(*interval),
            Some(Class::Other) => return "<anything else>".to_owned(),
            _ => return "_".to_owned(),
        };
        let part = |field| self.show(self.subjects.find(&Subject::Part(subject, tag.clone(), field)), case, depth + 1);
        let parts = |count: usize| (0..count).map(|at| part(Field::Position(at))).collect::<Vec<_>>().join(", ");
        match tag {
            Tag::Nil => "[]".to_owned(),
            Tag::Cons => match (part(Field::Position(0)), part(Field::Position(1))) {
                (head, tail) if tail == "[]" => format!("[{head}]"),
                (head, tail) if tail.starts_with('[') => format!("[{head}, {}", &tail[1..]),
                (head, tail) => format!("[{head}, ..{tail}]"),
            },
            Tag::Tuple(count) => format!("({})", parts(*count)),
            Tag::Bool(value) => value.to_string(),
            Tag::Builtin(Builtin::None) => "None".to_owned(),
            Tag::Builtin(builtin) => format!("{builtin:?}({})", parts(1)),
            Tag::Symbol(name, 0) => format!("'{name}"),
            Tag::Symbol(name, count) => format!("'{name}({})", parts(*count)),
            Tag::Text(text) => format!("{text:?}"),
            Tag::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
            Tag::Variant(name) => {
                let Some(term) = self.tests.first(subject, tag).and_then(|test| test.term) else { return name.clone() };
                let TermKind::Constructor(constructor) = &term.kind else { return name.clone() };
                let named = constructor
                    .members
                    .iter()
                    .map(|member| format!("{}: {}, ", crate::syntax::print::tokens(member), part(Field::of(member))));
                match constructor.style {
                    Style::Unit => spelling(term),
                    Style::Tuple if !constructor.open => {
                        format!("{}({})", spelling(term), parts(constructor.fields.len()))
                    }
                    _ => format!("{} {{ {}.. }}", spelling(term), named.collect::<String>()),
                }
            }
            Tag::Integer(_) | Tag::Char(_) | Tag::Closure(_) => "_".to_owned(),
        }
    }
}

fn class_of(case: &[Decision], subject: SubjectId) -> Option<&Class> {
    case.iter().find(|decision| decision.subject == subject).map(|decision| &decision.class)
}

fn show_interval(Interval { is_char, least, greatest }: Interval) -> String {
    let show = |value: i128| match u32::try_from(value).ok().and_then(char::from_u32) {
        Some(character) if is_char => format!("{character:?}"),
        _ => value.to_string(),
    };
    match (least, greatest) {
        _ if least == greatest => show(least),
        (i128::MIN, _) => format!("..={}", show(greatest)),
        (_, i128::MAX) => format!("{}..", show(least)),
        _ => format!("{}..={}", show(least), show(greatest)),
    }
}
