//! Every decision about the code of a relation. `emit` only prints what is decided here.
//!
//! `flatten` makes clauses into straight-line rules (`flat`). For those, `select` plans the choice of
//! a rule, `index` its lookup among many, `rules` its choice point, `stretch` its frames, and `matching` its terms. `direction` says
//! what they take to be read, and what to be written. That is the general code, which serves every call. `direct`
//! then plans faster code for the calls that the block is likely to see, and `joins` describes the tables that need no code.

pub mod direct;
mod direction;
pub mod entry;
mod flat;
mod flatten;
pub mod index;
pub mod joins;
pub mod matching;
pub mod pattern;
mod principal;
#[cfg(test)]
pub mod print;
pub mod rules;
pub mod select;
pub mod stretch;
pub mod unit;
pub mod version;

use std::ops::Range;

use proc_macro2::Ident;

use self::entry::Role;
use self::pattern::{Pattern, Target};
use self::unit::{Body, REGISTERS, Unit};
use crate::analysis::logical::{self, Logical};
use crate::hir::{Block, Clause, Procedure};
use crate::report::Report;
use crate::syntax::{self, Declaration, Kind};

/// This many ground clauses in a row become indexed data.
const MIN_ROWS: usize = 12;
const CLAUSES_PER_FUNCTION: usize = 16;

/// A relation's clauses as a chain of parts, each a function of its own, so that build time is linear in their number.
pub struct Relation<'a> {
    pub declaration: &'a Declaration,
    pub parts: Vec<Part<'a>>,
    /// How many indexes its clauses have.
    pub indexes: usize,
    pub logical: Logical<'a>,
    pub joins: Option<joins::Joins<'a>>,
}

pub struct Part<'a> {
    pub sources: &'a [syntax::Clause],
    pub form: Form<'a>,
}

pub enum Form<'a> {
    Code(Unit<'a>),
    /// The arguments of each clause, and what entering them means.
    Rows(Vec<Vec<Pattern>>, Role),
}

pub fn block<'a>(block: &Block<'a>, report: &mut Report) -> Vec<Relation<'a>> {
    let procedures = block.procedures.iter().zip(logical::classify(block.source));
    let mut relations: Vec<_> = procedures.map(|(procedure, logical)| relation(procedure, logical, report)).collect();
    // After an error nothing will run.
    if !report.has_errors() {
        direct::add_to(&mut relations);
        joins::add_to(block, &mut relations);
    }
    relations
}

fn relation<'a>(procedure: &Procedure<'a>, logical: Logical<'a>, report: &mut Report) -> Relation<'a> {
    let declaration = procedure.declaration;
    let has_clauses = !declaration.kind.is_broken() && declaration.kind != Kind::Facts;
    let runs = if has_clauses { split(procedure) } else { Vec::new() };
    let count = runs.len();
    let part = |(index, (range, rows)): (usize, Run)| {
        let role = match declaration.kind {
            _ if index > 0 || declaration.is_tabled() => Role::Jump,
            Kind::Function | Kind::LazyFunction => Role::Function,
            _ => Role::Relation,
        };
        let sources = &procedure.sources[range.clone()];
        if let Some(rows) = rows {
            return Part { sources, form: Form::Rows(rows, role) };
        }
        let last = if index + 1 < count {
            Some(Target::NextPart)
        } else {
            declaration.options.assumable.then_some(Target::Assumed)
        };
        let plan = |clauses| schedule(flatten::clauses(declaration, clauses, index == 0, role, last), index > 0);
        let unit = plan(&procedure.clauses[range]);
        if fits(&unit, &declaration.name, report) {
            Part { sources, form: Form::Code(unit) }
        } else {
            Part { sources: &[], form: Form::Code(plan(&[])) }
        }
    };
    let mut parts: Vec<Part<'a>> = runs.into_iter().enumerate().map(part).collect();
    Relation { declaration, indexes: index::add_to(&mut parts), parts, logical, joins: None }
}

pub fn query<'a>(clause: &Clause<'a>, report: &mut Report) -> Option<Unit<'a>> {
    Some(schedule(flatten::query(clause), false)).filter(|unit| fits(unit, &clause.source.name, report))
}

fn fits(unit: &Unit<'_>, name: &Ident, report: &mut Report) -> bool {
    let fits = unit.fits_registers();
    if !fits {
        let advice = "split this up, or group them in a list";
        report.error(name, format!("more than {REGISTERS} variables are in use at once here; {advice}"));
    }
    fits
}

/// Some clauses in a row, and their arguments if they are to be data.
type Run = (Range<usize>, Option<Vec<Vec<Pattern>>>);

fn split(procedure: &Procedure<'_>) -> Vec<Run> {
    let code = |range: Range<usize>| {
        let end = range.end;
        range.step_by(CLAUSES_PER_FUNCTION).map(move |start| (start..end.min(start + CLAUSES_PER_FUNCTION), None))
    };
    let row = |clause| flatten::ground_row(clause).filter(|row| !row.is_empty());
    let mut rows: Vec<Option<Vec<Pattern>>> = procedure.clauses.iter().map(row).collect();
    let (mut runs, mut code_start, mut at) = (Vec::<Run>::new(), 0, 0);
    for run in rows.chunk_by_mut(|a, b| a.is_some() == b.is_some()) {
        if run[0].is_some() && run.len() >= MIN_ROWS {
            runs.extend(code(code_start..at));
            code_start = at + run.len();
            runs.push((at..code_start, run.iter_mut().map(Option::take).collect()));
        }
        at += run.len();
    }
    runs.extend(code(code_start..at));
    // Assumed facts are tried by a last rule, which needs code to be in.
    if runs.last().is_none_or(|(_, rows)| procedure.declaration.options.assumable && rows.is_some()) {
        runs.push((at..at, None));
    }
    runs
}

/// `answers_probes` says that the unit is a part of a large relation, and not the first.
fn schedule(flat::Unit { procs, sites, callees, library_calls }: flat::Unit<'_>, answers_probes: bool) -> Unit<'_> {
    let procs = procs.into_iter().enumerate().map(|(id, flat::Proc { entry, body })| match body {
        flat::Body::Rules(rules) => (entry, Body::Rules(Box::new(rules::plan(id, rules, id == 0 && answers_probes)))),
        flat::Body::Rust(block, usage) => (entry, Body::Rust(block, usage)),
    });
    Unit { procs: procs.collect(), sites, callees, library_calls, versions: Vec::new() }
}
