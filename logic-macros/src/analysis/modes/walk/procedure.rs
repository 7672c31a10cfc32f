//! From the clauses of a procedure to its summary.

use std::collections::HashMap;

use super::{Context, Path, Walker};
use crate::analysis::modes::claim::{Cause, Claim, Premise, Summary, Verdict};
use crate::analysis::modes::formula::Formula;
use crate::analysis::modes::inference::{Code, Inference, Trust};
use crate::analysis::modes::mode::{Callable, Given, Mode, ModeId};
use crate::analysis::modes::store::{Node, NodeId, Store};
use crate::analysis::modes::subject::{Field, Subject, Tag};
use crate::analysis::modes::words;
use crate::hir::{Clause, Goal, ProcedureId};
use crate::report::location;
use crate::syntax::{self, Declaration, Kind, TermKind, VarId};

/// For each clause.
const FUEL: usize = 200_000;

/// When a clause has an answer.
struct Alternative {
    /// What comes before its cut, if it has one.
    guard: Option<Formula>,
    body: Formula,
    has_answers: bool,
}

/// What the clauses bear out, given the present summaries of their callees. Claims that are not `wanted`,
/// or were given up before, may go unjudged.
pub fn summarise<'a>(inference: &mut Inference<'a>, id: ModeId, wanted: fn(Claim) -> bool) -> Summary<'a> {
    let Mode { callee, args } = inference.mode(id).clone();
    match callee {
        Callable::Procedure(owner) => procedure(inference, id, owner, &args, wanted),
        Callable::Lambda(closure) => {
            let closure = inference.closure(closure);
            let Code::Lambda(lambda, clause, owner) = closure.code else { return Summary::default() };
            let (mut walker, parameters) =
                (Walker::new(inference, id, owner, clause), [&lambda.body.shared[..], &lambda.parameters].concat());
            walker.enter(clause, &parameters, &args);
            let body = walker.body(&lambda.body.goals, &parameters, &[syntax::Node::Term(closure.source)]).0;
            let succeeds = walker.cases().cover_everything(&[body]);
            walker.summary.verdict(Claim::Succeeds).and(succeeds);
            walker.finish()
        }
    }
}

fn procedure<'a>(
    inference: &mut Inference<'a>,
    id: ModeId,
    owner: ProcedureId,
    args: &[Given],
    wanted: fn(Claim) -> bool,
) -> Summary<'a> {
    let procedure = &inference.block.procedures[owner];
    let declaration = procedure.declaration;
    let Some(first) = procedure.clauses.first() else { return rows(declaration, args, inference.trust) };
    let mut walker = Walker::new(inference, id, owner, first);
    // The value of a `min`, `max` or `join` table is found first, and compared after.
    let (value, mut passed) = (declaration.merge().map(|(_, column)| column), args.to_vec());
    value.iter().for_each(|&column| passed[column] = Given::Fresh);
    let alternatives: Vec<Alternative> =
        procedure.clauses.iter().map(|clause| walker.clause(clause, &passed)).collect();
    // Telling cases apart is the costly part.
    if wanted(Claim::AtMostOne) && walker.is_undecided(Claim::AtMostOne) {
        walker.judge_overlap(&alternatives, procedure.sources);
    }
    if wanted(Claim::Succeeds) && walker.is_undecided(Claim::Succeeds) {
        walker.judge_coverage(&alternatives);
    }
    let mut summary = walker.finish();
    if declaration.options.assumable {
        let problem = format!("`assume` can add answers to `{}`", declaration.name);
        summary.verdict(Claim::AtMostOne).and(Verdict::refuted(Cause::new(
            &declaration.name,
            problem,
            "call it under `once`, or promise `nondet`",
        )));
    }
    if declaration.is_tabled() {
        tabled(&mut summary, args);
    }
    value.iter().for_each(|&column| merged(&mut summary, declaration, args, column));
    summary
}

/// For a relation without clauses, whose facts come at run time. They are a set.
fn rows<'a>(declaration: &'a Declaration, args: &[Given], trust: Trust) -> Summary<'a> {
    let (name, mut summary) = (&declaration.name, Summary::default());
    let refuted = |problem: &str, advice| Verdict::refuted(Cause::new(name, format!("`{name}` {problem}"), advice));
    let several = || refuted("may have several such rows", "call it under `once`, or promise `nondet`");
    *summary.verdict(Claim::Succeeds) = refuted("may have no such row", "provide for that with `if` or another clause");
    if !args.iter().all(|arg| arg.is_ground()) {
        *summary.verdict(Claim::AtMostOne) = several();
    }
    let open = declaration.open_columns();
    // What is assumed is ground, but what is stored need not be.
    for column in (0..args.len()).filter(|_| declaration.kind == Kind::Facts) {
        let (is_ground, is_once) = if open.contains(&column) || trust == Trust::None {
            (refuted("may have rows with variables, since it has a `Term`", "give the column another type"), several())
        } else {
            let supposed = Verdict::given(vec![Premise::GroundColumn((declaration, column))]);
            (supposed.clone(), supposed)
        };
        summary.verdict(Claim::AtMostOne).and(is_once);
        if !args[column].is_ground() {
            *summary.verdict(Claim::Grounds(column)) = is_ground;
        }
    }
    summary
}

fn is_annotated(clause: &syntax::Clause) -> bool {
    let is_annotation = |node| matches!(node, syntax::Node::Term(syntax::Term { kind: TermKind::Annotated(..), .. }));
    clause.nodes().any(is_annotation) || clause.variables.iter().any(|variable| variable.annotation.is_some())
}

fn tabled(summary: &mut Summary<'_>, args: &[Given]) {
    if args.iter().all(|arg| arg.is_ground()) {
        *summary.verdict(Claim::AtMostOne) = Verdict::default();
    }
    // A table cannot keep an undecided `!=`.
    for index in (0..args.len()).filter(|_| summary.constrains).collect::<Vec<_>>() {
        let mut grounds = summary.verdict(Claim::Grounds(index)).clone();
        grounds.cause =
            grounds.cause.map(|cause| cause.leads_to(cause.at, "an answer of this table may have a pending `!=`"));
        summary.verdict(Claim::Runs).and(grounds);
    }
}

/// For a table that keeps one value in `column` for each value of the other arguments.
fn merged(summary: &mut Summary<'_>, declaration: &Declaration, args: &[Given], column: usize) {
    let mut grounds = summary.verdict(Claim::Grounds(column)).clone();
    grounds.cause =
        grounds.cause.map(|cause| cause.leads_to(cause.at, "this table cannot compare a value that is not ground"));
    summary.verdict(Claim::Runs).and(grounds);
    if args.iter().enumerate().all(|(at, arg)| at == column || arg.is_ground()) {
        *summary.verdict(Claim::AtMostOne) = Verdict::default();
    }
    if args[column] != Given::Fresh {
        let value = &declaration.parameters[column].0;
        let problem = format!("the `{value}` that the table finds may not be the one that is given");
        summary.verdict(Claim::Succeeds).and(Verdict::refuted(Cause::new(value, problem, "make it an output")));
    }
}

impl<'w, 'a> Walker<'w, 'a> {
    fn new(inference: &'w mut Inference<'a>, mode: ModeId, owner: ProcedureId, clause: &'a Clause<'a>) -> Self {
        let declaration = inference.block.procedures[owner].declaration;
        let (subjects, tests, summary, same_outputs, path, context) = Default::default();
        let first_calls = HashMap::new();
        Self {
            inference,
            mode,
            owner,
            declaration,
            subjects,
            tests,
            summary,
            first_calls,
            same_outputs,
            fuel: 0,
            clause,
            is_annotated: false,
            path,
            context,
        }
    }

    fn finish(mut self) -> Summary<'a> {
        for claim in [Claim::AtMostOne, Claim::Succeeds] {
            self.summary.verdict(claim).premises.extend_from_slice(&self.same_outputs);
        }
        self.summary
    }

    /// Begins a clause, or a lambda in it.
    fn enter(&mut self, clause: &'a Clause<'a>, parameters: &[VarId], args: &[Given]) {
        self.path = Path { store: Store::with_variables(clause.variables), ..Path::default() };
        (self.clause, self.context, self.fuel) = (clause, Context::default(), FUEL);
        self.is_annotated = is_annotated(clause.source);
        for (index, (&parameter, &given)) in parameters.iter().zip(args).enumerate() {
            let node = match given {
                Given::Ground => Node::Ground(self.subjects.name(Subject::Parameter(index))),
                Given::Relation(closure) => Node::Link(self.given_closure(index, closure)),
                Given::Fresh => Node::Fresh,
                Given::Unknown => Node::Unknown,
            };
            self.path.store.set(parameter, node);
        }
    }

    fn given_closure(&mut self, index: usize, id: usize) -> NodeId {
        let (closure, whole) = (self.inference.closure(id), self.subjects.name(Subject::Parameter(index)));
        let captured = match closure.code {
            Code::Lambda(lambda, ..) => lambda.body.shared.len(),
            Code::Partial(call) => call.args.len(),
        };
        let fields = (0..captured).map(Field::Position).map(|field| {
            let part = self.subjects.name(Subject::Part(whole, Tag::Closure(id), field.clone()));
            (field, self.path.store.add(Node::Ground(part)))
        });
        let fields = fields.collect();
        self.path.store.build(Tag::Closure(id), fields, closure.source)
    }

    fn clause(&mut self, clause: &'a Clause<'a>, args: &[Given]) -> Alternative {
        self.enter(clause, &clause.parameters, args);
        for (term, &parameter) in clause.head.iter().zip(&clause.parameters) {
            let term = self.term(term, &mut Vec::new());
            self.unify(parameter, term);
        }
        let guard = clause.guard.as_ref().map(|goals| {
            let head = std::mem::take(&mut self.path.holds);
            Formula::all(head.into_iter().chain([self.commit(goals, "before the cut")]))
        });
        let places: Vec<syntax::Node<'a>> = clause.source.parts().collect();
        let (body, has_answers) = self.body(&clause.body, &clause.parameters, &places);
        Alternative { guard, body, has_answers }
    }

    /// Runs the rest of a clause, and adds what it shows to the summary. Gives when it has an answer, and whether it ever has.
    fn body(&mut self, goals: &'a [Goal<'a>], parameters: &[VarId], places: &[syntax::Node<'a>]) -> (Formula, bool) {
        self.goals(goals);
        self.close("in this clause");
        if !self.path.is_dead {
            for (index, &parameter) in parameters.iter().enumerate() {
                let verdict = match self.path.store.subject(parameter, &[], &mut self.subjects) {
                    Some(subject) => Verdict::given(self.subjects.support(subject)),
                    None => Verdict::refuted(self.left_unbound(parameter, places, index)),
                };
                self.summary.verdict(Claim::Grounds(index)).and(verdict);
            }
        }
        let Path { holds, is_dead, runs, at_most_one, .. } = std::mem::take(&mut self.path);
        self.summary.verdict(Claim::Runs).and(runs);
        if !is_dead {
            self.summary.verdict(Claim::AtMostOne).and(at_most_one);
        }
        (Formula::all(holds), !is_dead)
    }

    /// `places` are where to look for the variable to blame, and the one at `index` is the likeliest.
    fn left_unbound(&self, parameter: NodeId, places: &[syntax::Node<'a>], index: usize) -> Cause {
        let own = places.get(index).unwrap_or(&places[0]);
        let Some(var) = self.open_variable(&[*own], &[parameter]).or_else(|| self.open_variable(places, &[parameter]))
        else {
            let problem = format!("{} is not ground", words::goal(*own));
            return self.why_open(parameter, own.extent(), problem, "give all its parts a value");
        };
        let problem = format!("nothing makes {} ground", words::variable(var));
        self.why_open(var.id, (&var.name).into(), problem, "bind it in every answer, or make it an input")
    }

    /// Whether a claim still stands. Where a call may flounder, nothing is claimed of its answers.
    fn is_undecided(&mut self, claim: Claim) -> bool {
        let cause = self.inference.summary(self.mode).cause(claim).or(self.summary.cause(Claim::Runs)).cloned();
        let is_undecided = cause.is_none();
        self.summary.verdict(claim).and(Verdict { cause, premises: Vec::new() });
        is_undecided
    }

    fn judge_overlap(&mut self, alternatives: &[Alternative], clauses: &[syntax::Clause]) {
        let row = |Alternative { guard, body, has_answers }: &Alternative| {
            let parts = guard.iter().chain([body]).cloned();
            (if *has_answers { Formula::all(parts) } else { Formula::FALSE }, guard.is_some())
        };
        let rows: Vec<(Formula, bool)> = alternatives.iter().map(row).collect();
        let verdict = self.cases().exclude_each_other(&rows, (&self.declaration.name).into(), |first, second| {
            let head = |index: usize| {
                let args = clauses[index].args[..self.declaration.parameters.len()].iter().map(syntax::print::term);
                words::quoted(&format!("{}({})", self.declaration.name, args.collect::<Vec<_>>().join(", ")))
            };
            let line = location(clauses[first].name.span()).1;
            let problem = format!("the clause {} overlaps {} on line {line}", head(second), head(first));
            Cause::new(
                &clauses[second].name,
                problem,
                "tell them apart by their inputs, by opposite tests, or by a cut in the first",
            )
        });
        self.summary.verdict(Claim::AtMostOne).and(verdict);
    }

    fn judge_coverage(&mut self, alternatives: &[Alternative]) {
        // A clause that has cut must succeed by itself.
        let after_cuts = alternatives.iter().filter_map(|Alternative { guard, body, .. }| {
            Some(vec![Formula::any([guard.clone()?.negated(), body.clone()])])
        });
        let reached = alternatives.iter().map(|Alternative { guard, body, .. }| guard.as_ref().unwrap_or(body).clone());
        for rows in after_cuts.chain([reached.collect()]) {
            let verdict = self.cases().cover_everything(&rows);
            self.summary.verdict(Claim::Succeeds).and(verdict);
        }
    }
}
