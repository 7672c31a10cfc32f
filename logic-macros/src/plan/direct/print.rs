//! The direct code of a relation as text, for tests to read.

use crate::hir::print::commas;
use crate::plan::print::{scalar, steps as general_steps, variables};
use crate::plan::version::{
    Call, Callee, End, Expected, Next, Opening, Passed, Rule, Segment, Selection, Step, Version,
};
use crate::plan::{Form, Relation};

pub fn relation(relation: &Relation<'_>) -> String {
    let units =
        relation.parts.iter().filter_map(|part| if let Form::Code(unit) = &part.form { Some(unit) } else { None });
    units.flat_map(|unit| &unit.versions).map(version).collect::<Vec<_>>().join("\n")
}

fn version(version: &Version) -> String {
    let (kind, passing) =
        (if version.searches { "search" } else { "function" }, commas(&version.passing, |it| format!("{it:?}")));
    let rests = version
        .rests
        .iter()
        .enumerate()
        .map(|(at, rest)| format!("\n  rest {at}: {}", segment(&rest.continuation.segment)));
    format!("{kind} p{}({passing}){}{}", version.body.proc, selection(&version.body), rests.collect::<String>())
}

fn selection(selection: &Selection) -> String {
    selection.rules.iter().map(|it| format!("\n  {}", rule(it))).collect()
}

fn rule(rule: &Rule) -> String {
    let opening = match &rule.opening {
        Opening::Plain if rule.has_rivals() => "rivalled",
        Opening::Plain => "only",
        Opening::Cut => "cut",
        Opening::Commit(_) => "region",
        Opening::Gather => "gather",
    };
    let after = if let Opening::Commit(Some(after)) = &rule.opening {
        format!(", then {}", segment(&after.segment))
    } else {
        String::new()
    };
    format!("{}{opening}: {}{after}", steps(&rule.head), segment(&rule.body))
}

fn segment(Segment { tests, writes, end }: &Segment) -> String {
    let end = match end {
        End::Succeed(handover) => format!("{}return ({})", steps(&handover.writes), variables(&handover.results)),
        End::Fail => "fail".to_owned(),
        End::Commit(live) => format!("commit ({})", variables(live)),
        End::Collect(template) => format!("collect v{template}"),
        End::Call(made) => call(made),
        End::Select(helper) => format!("select{}", selection(helper)),
    };
    format!("{}{}{end}", steps(tests), steps(writes))
}

fn call(Call { callee, passed: Passed { args, results, .. }, next }: &Call) -> String {
    let name = match (callee, next) {
        (_, Next::Loop(_)) => "loop",
        (Callee::Direct { .. }, _) => "call",
        (Callee::General(_, Expected::Many), _) => "search out",
        (Callee::General(..), _) => "call out",
    };
    let next = match next {
        Next::Last(handover) if !handover.writes.is_empty() => format!("; {}return", steps(&handover.writes)),
        Next::Last(_) | Next::Loop(_) => String::new(),
        Next::Inline(next) => format!("; {}", segment(&next.segment)),
        Next::Rest(index) => format!(" with rest {index}"),
    };
    let results = if results.is_empty() { String::new() } else { format!(" -> {}", variables(results)) };
    format!("{name}({}){results}{next}", variables(args))
}

fn steps(all: &[Step]) -> String {
    let step = |step: &Step| {
        Some(match step {
            Step::General(step) => general_steps(std::slice::from_ref(step)).pop()?,
            Step::Follow(_) | Step::Bound(_) | Step::Unwatched => return None,
            Step::Fresh(id) => format!("fresh v{id}"),
            Step::Fill { hole, value } => format!("fill v{hole} with v{value}"),
            Step::Split { term, parts, .. } => format!("v{term} has {}", commas(parts, |(_, part)| format!("v{part}"))),
            Step::Is(term, value) => format!("v{term} is {}", scalar(value)),
            Step::Equal { terms: [a, b], is_wanted } => format!("v{a} {} v{b}", if *is_wanted { "==" } else { "!=" }),
            Step::Compare(comparison, operands) => format!("{comparison:?}({})", variables(operands)),
            Step::Calculate { operator, operands, result, .. } => {
                format!("v{result} := {operator:?}({})", variables(operands))
            }
        })
    };
    all.iter().filter_map(step).map(|step| step + "; ").collect()
}
