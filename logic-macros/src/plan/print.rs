//! The plan of a relation as text, for tests to read. Arguments are `a0` and so on, and variables `v0`.

use super::matching::{Build, Match, Read, Step};
use super::pattern::{Header, Scalar, Target};
use super::rules::{Opening, Rule, Rules};
use super::select::{Offset, Place, Shape, Test};
use super::stretch::Stretch;
use super::unit::Body;
use super::{Form, Relation};
use crate::hir::print::commas;
use crate::syntax::{VarId, print};

pub fn relation(relation: &Relation<'_>) -> String {
    let mut lines = Vec::new();
    for part in &relation.parts {
        match &part.form {
            Form::Rows(rows, _) => lines.push(format!("{} rows", rows.len())),
            Form::Code(unit) => {
                for (id, (entry, body)) in unit.procs.iter().enumerate() {
                    lines.push(format!("p{id}/{}", entry.arity));
                    match body {
                        Body::Rules(planned) => lines.extend(rules(planned)),
                        Body::Rust(block, _) => lines.push(format!("  {}", block.group)),
                    }
                }
            }
        }
    }
    lines.join("\n")
}

fn rules(planned: &Rules) -> Vec<String> {
    let places = planned.lookups.iter().filter_map(|lookup| lookup.place.as_ref());
    places.map(|at| format!("  look up {}", place(at))).chain(planned.rules.iter().flat_map(rule)).collect()
}

fn rule(rule: &Rule) -> Vec<String> {
    let opening = match &rule.opening {
        Opening::Last => "last".to_owned(),
        Opening::Choice => "choice".to_owned(),
        Opening::Barrier => "barrier".to_owned(),
        Opening::Attempt(first) => format!("choice after {}", steps(first).join("; ")),
        Opening::ShallowCut(first) => format!("cut after {}", steps(first).join("; ")),
    };
    let heading = format!("  rule ({}) if ({}): {opening}", variables(&rule.parameters), commas(&rule.guard, test));
    [heading].into_iter().chain(rule.stretches.iter().enumerate().map(stretch)).collect()
}

fn stretch((at, stretch): (usize, &Stretch)) -> String {
    let frame = (at > 0).then(|| format!("frame ({})", variables(&stretch.live)));
    let end = stretch.call.as_ref().map_or("return".to_owned(), |call| {
        let callee = if call.loops { "loop".to_owned() } else { target(call.target) };
        format!("{callee}({})", commas(&call.args, build))
    });
    format!("    {}", frame.into_iter().chain(steps(&stretch.steps)).chain([end]).collect::<Vec<_>>().join("; "))
}

pub(super) fn variables(ids: &[VarId]) -> String {
    commas(ids, |id| format!("v{id}"))
}

fn target(target: Target) -> String {
    match target {
        Target::Proc(id) => format!("p{id}"),
        Target::Builtin(name) => name.to_owned(),
        Target::Item(_) | Target::Equations(_) => "item".to_owned(),
        Target::Value { .. } => "value".to_owned(),
        Target::Assumed => "assumed".to_owned(),
        Target::NextPart => "next".to_owned(),
    }
}

fn header(header: &Header) -> String {
    match header {
        Header::Tuple(_) => "tuple".to_owned(),
        Header::Compound(..) => "compound".to_owned(),
        Header::Builtin(builtin) => format!("{builtin:?}"),
        Header::Constructor(_, variant) => variant.to_string(),
        Header::Closure(callee, _) => target(*callee),
    }
}

pub(super) fn scalar(scalar: &Scalar) -> String {
    match scalar {
        Scalar::Nil => "[]".to_owned(),
        Scalar::Unit => "()".to_owned(),
        Scalar::Bool(value) => value.to_string(),
        Scalar::Char(value) => format!("{value:?}"),
        Scalar::Integer(value) => format!("{}{}", if value.is_negative { "-" } else { "" }, value.magnitude),
        Scalar::Float(value, _) => format!("{:?}", value.double),
        Scalar::String(text, _) => format!("{text:?}"),
        Scalar::Symbol(name) => format!("'{name}"),
        Scalar::Key(key) => header(key),
        Scalar::Site(_) | Scalar::Numeric(_) | Scalar::Aggregate(_) | Scalar::Identity => "_".to_owned(),
    }
}

fn place(at: &Place) -> String {
    match at {
        Place::Argument { index, .. } => format!("a{index}"),
        Place::Part(whole, _, Offset::Cell(offset)) => format!("{}.{offset}", place(whole)),
        Place::Part(whole, _, Offset::Field(_, member)) => format!("{}.{}", place(whole), print::tokens(member)),
        Place::Calculated(operator, _, operands) => format!("{operator:?}({})", commas(operands.iter(), place)),
        Place::Constant(value) => scalar(value),
    }
}

fn test(test: &Test) -> String {
    match test {
        Test::MayBe(at, value) => format!("{} is {}", place(at), scalar(value)),
        Test::MayHave(at, Shape::List) => format!("{} is a cell", place(at)),
        Test::MayHave(at, Shape::Structure(key)) => format!("{} is {}", place(at), header(key)),
        Test::MayEqual(a, b) => format!("{} == {}", place(a), place(b)),
        Test::MayDiffer(a, b) => format!("{} != {}", place(a), place(b)),
        Test::MayHold(comparison, a, b) => format!("{comparison:?}({}, {})", place(a), place(b)),
        Test::HasAssumptions => "assuming".to_owned(),
        Test::NextPartMayMatch => "next matches".to_owned(),
    }
}

pub(super) fn steps(all: &[Step]) -> Vec<String> {
    let step = |step: &Step| {
        Some(match step {
            Step::Declare(_) | Step::Follow(_) | Step::Note(..) => return None,
            Step::Unify { value, pattern, .. } => format!("{} = {}", build(value), matching(pattern)),
            Step::Differ(operands, _) => format!("differ({})", commas(operands, build)),
            Step::Compare(comparison, operands, _) => format!("{comparison:?}({})", commas(operands, build)),
            Step::Calculate { operator, operands, result, .. } => {
                format!("v{result} := {operator:?}({})", commas(operands, build))
            }
            Step::Variables(result, terms) => format!("v{result} := variables({})", commas(terms, build)),
            Step::Derive => "derive".to_owned(),
            Step::Fail(_) => "fail".to_owned(),
            Step::OpenBag => "open bag".to_owned(),
            Step::Commit(own) => format!("commit({})", variables(own)),
            Step::Foresee(comparisons) => format!("foresee {}", comparisons.len()),
            Step::UnlessForeseen(tests) => format!("unless foreseen {{ {} }}", steps(tests).join("; ")),
        })
    };
    all.iter().filter_map(step).collect()
}

fn build(term: &Build) -> String {
    match term {
        Build::Known(id) | Build::Embedded(id) | Build::Embed { id, is_fresh: false } => format!("v{id}"),
        Build::Fresh(id) | Build::Embed { id, is_fresh: true } => format!("fresh v{id}"),
        Build::Hole(id) => format!("hole v{id}"),
        Build::Universal => "any".to_owned(),
        Build::Scalar(value) => scalar(value),
        Build::Cell(parts) => format!("[{}, ..{}]", build(&parts[0]), build(&parts[1])),
        Build::List(elements, tail) => format!("[{}, ..{}]", commas(elements, build), build(tail)),
        Build::Structure(key, fields) => format!("{}({})", header(key), commas(fields, build)),
        Build::Record(key, fields, _) => format!("{}({})", header(key), commas(fields, |(_, field)| build(field))),
    }
}

fn matching(pattern: &Match) -> String {
    let compound = match pattern {
        Match::Name(id) => return format!("new v{id}"),
        Match::Known { id, .. } => return format!("v{id}"),
        Match::Scalar(value) => return scalar(value),
        Match::Whole(term) => return format!("whole {}", build(term)),
        Match::Compound(compound) => compound,
    };
    let read = compound.read.as_ref().map(|read| match read {
        Read::Cell([head, tail]) => format!("[{}, ..{}]", matching(head), matching(tail)),
        Read::Structure(key, fields) => format!("{}({})", header(key), commas(fields, matching)),
        Read::Record(key, fields) => format!("{}({})", header(key), commas(fields, |(_, field)| matching(field))),
    });
    let read = read.map(|read| format!("read {read} or ")).unwrap_or_default();
    format!("{read}write {}", build(&compound.write))
}
