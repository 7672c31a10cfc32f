//! The checks that need no types. rustc does the rest, through `emit::typing`.

mod assumable;
mod calls;
mod generics;
mod locals;
mod recursion;
mod suggest;
mod variables;

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;

use crate::report::Report;
use crate::syntax::parse::{Clauses, semicolon_as_or};
use crate::syntax::print;
use crate::syntax::{Block, Clause, Declaration, Definition, Form, Goal, GoalKind, Kind, Node, Query, Stub, Term};

/// Each search for a similar name reads all the declarations.
const MAX_SUGGESTIONS: usize = 20;

/// Puts each clause with its declaration, and drops those that do not fit it.
pub fn group(declarations: Vec<Declaration>, clauses: Clauses, report: &mut Report) -> Block {
    let (mut definitions, mut index) = (Vec::<Definition>::new(), HashMap::new());
    for declaration in declarations {
        let name = declaration.name.clone();
        if let Some(&first) = index.get(&name) {
            report.error(
                &name,
                format!("`{name}` is declared twice; a name has one arity and one type, so rename one of them"),
            );
            // Its clauses and uses may be meant for either.
            let first: &mut Definition = &mut definitions[first];
            first.declaration.kind = first.declaration.kind.broken();
            continue;
        }
        index.insert(name, definitions.len());
        definitions.push(Definition { declaration, clauses: Vec::new() });
    }
    let declared = definitions.len();
    let mut defined: Vec<bool> =
        definitions.iter().map(|definition| clauses.damaged.contains(&definition.declaration.name)).collect();
    for clause in without_stray_alternatives(clauses.parsed, &index, report) {
        let at = index.get(&clause.name).copied().unwrap_or_else(|| {
            let is_early = definitions.len() < declared + MAX_SUGGESTIONS;
            let names = definitions[..declared].iter().map(|definition| &definition.declaration.name);
            let similar = is_early.then(|| suggest::similar(&clause.name, names)).flatten();
            report.error(&clause.name, undeclared(&clause, similar));
            similar.into_iter().for_each(|name| defined[index[name]] = true);
            // Declaring it spares its other clauses and its callers the same error.
            index.insert(clause.name.clone(), definitions.len());
            definitions.push(Definition {
                declaration: Declaration::new(
                    syn::parse_quote!(pub),
                    Kind::Broken(Stub::Undeclared),
                    clause.name.clone(),
                ),
                clauses: Vec::new(),
            });
            defined.push(true);
            definitions.len() - 1
        });
        defined[at] = true;
        let definition = &mut definitions[at];
        match misfit(&clause, &definition.declaration) {
            _ if definition.declaration.kind.is_broken() => {}
            Some(problem) if !has_form(&clause, definition.declaration.kind) => {
                // The keyword may be what is wrong, so its other clauses and its callers are spared.
                report.error(&clause.name, problem);
                definition.declaration.kind = definition.declaration.kind.broken();
                definition.clauses.clear();
            }
            Some(problem) => report.error(&clause.name, problem),
            None => definition.clauses.push(clause),
        }
    }
    for (Definition { declaration, .. }, _) in definitions.iter().zip(defined).filter(|(_, defined)| !defined) {
        let name = &declaration.name;
        match declaration.kind {
            Kind::Facts | Kind::Broken(_) => {}
            Kind::Relation if declaration.options.assumable => {}
            Kind::Relation => report.error(
                name,
                format!(
                    "`{name}` has no clauses; add one in this block, mark it `#[assumable]`, or declare it with `facts`"
                ),
            ),
            _ => report.error(name, format!("`{name}` has no clauses; add one in this block")),
        }
    }
    Block { definitions }
}

/// Drops the `b(x)` of `p(x) :- a(x); b(x);`, which could not be right as a fact.
fn without_stray_alternatives(clauses: Vec<Clause>, index: &HashMap<Ident, usize>, report: &mut Report) -> Vec<Clause> {
    let mut kept: Vec<Clause> = Vec::new();
    for clause in clauses {
        let names: Vec<&Ident> = clause.parts().flat_map(Node::vars).map(|var| &var.name).collect();
        let is_singleton =
            |name: &&Ident| variables::is_plain(name) && names.iter().filter(|other| *other == name).count() == 1;
        match clause.after_semicolon.filter(|_| !index.contains_key(&clause.name) || names.iter().any(is_singleton)) {
            Some(semicolon) => {
                report.push(semicolon_as_or(semicolon));
                kept.last_mut().into_iter().for_each(|rule| rule.blamed = true);
            }
            None => kept.push(clause),
        }
    }
    kept
}

fn undeclared(clause: &Clause, similar: Option<&Ident>) -> String {
    let name = &clause.name;
    let (keyword, after) = match clause.form {
        Form::Rule => ("rel", ""),
        Form::Equation(_) => ("fun", " -> Type"),
        Form::Grammar => ("grammar", " over Token"),
    };
    let parameters: Vec<String> = ('a'..='z').take(clause.args.len()).map(|name| format!("{name}: Type")).collect();
    match similar {
        Some(similar) => format!("`{name}` is not declared in this block; did you mean `{similar}`?"),
        None => {
            format!(
                "`{name}` is not declared in this block; add `{keyword} {name}({}){after};`, or move the clause to the block that declares it",
                parameters.join(", ")
            )
        }
    }
}

fn has_form(clause: &Clause, kind: Kind) -> bool {
    match clause.form {
        Form::Rule => kind == Kind::Relation,
        Form::Equation(_) => kind.is_function(),
        Form::Grammar => kind == Kind::Grammar,
    }
}

fn misfit(clause: &Clause, declaration: &Declaration) -> Option<String> {
    let name = &declaration.name;
    Some(match declaration.kind {
        kind if has_form(clause, kind) => {
            return calls::wrong_arity(declaration, declaration.parameters.len(), clause.args.len());
        }
        Kind::Facts => format!(
            "`{name}` takes its rows from a `Facts` store and has no clauses; declare it with `rel` to write some"
        ),
        Kind::Grammar => format!("`{name}` is a grammar, so its rules are written `{name}(..) --> items;`"),
        Kind::Function | Kind::LazyFunction => {
            format!("`{name}` is a function, so its equations are written `{name}(..) = result;`")
        }
        _ => format!("`{name}` is a relation, so its clauses are written `{name}(..);` or `{name}(..) :- goals;`"),
    })
}

/// Checks resolved clauses, and drops those that could not be compiled.
pub fn block(block: &mut Block, report: &mut Report) {
    let declarations: calls::Declarations<'_> =
        block.definitions.iter().map(|definition| (&definition.declaration.name, &definition.declaration)).collect();
    let (mut sound, locals) = (Vec::new(), locals::Locals::new(block));
    for Definition { declaration, clauses } in &block.definitions {
        for clause in clauses {
            let calls_fit = calls::check(clause, &declarations, declaration.typed, report);
            let is_sound = cuts_are_placed(clause, report) & calls_fit & generics::check(declaration, clause, report);
            let is_spelt =
                !calls_fit || clause.blamed || variables::check(clause, declaration.typed, &declarations, report);
            variables::idle_constraints(clause, &declaration.conditions(), report);
            sound.push(is_sound && is_spelt && locals.check(clause, report));
        }
        unreachable_clauses(declaration, clauses, report);
    }
    recursion::check(block, report);
    for (is_recursive, definition) in recursion::on_cycles(block).into_iter().zip(&mut block.definitions) {
        definition.declaration.options.is_recursive = is_recursive;
    }
    let (mut sound, mut declared) = (sound.into_iter(), HashSet::new());
    for (minds, Definition { declaration, .. }) in
        assumable::minding_call_types(block).into_iter().zip(&mut block.definitions)
    {
        declaration.options.minds_call_types = minds;
        declared.extend((!minds).then(|| declaration.name.clone()));
    }
    for Definition { clauses, .. } in &mut block.definitions {
        clauses.retain(|_| sound.next() == Some(true));
        clauses.iter_mut().flat_map(Clause::parts_mut).for_each(|part| calls::mark_checked(part, &declared));
    }
}

pub fn query(query: &Query, report: &mut Report) {
    calls::check(&query.clause, &HashMap::new(), true, report);
    cuts_are_placed(&query.clause, report);
    variables::check_query(query, report);
}

fn cuts_are_placed(clause: &Clause, report: &mut Report) -> bool {
    let is_cut = |goal: &Goal| matches!(goal.kind, GoalKind::Cut);
    let goals = clause.body.conjuncts().iter().filter(|goal| !is_cut(goal)).map(Node::Goal);
    let nested = clause.args.iter().chain(clause.result()).map(Node::Term).chain(goals).flat_map(Node::descendants);
    let misplaced: Vec<&Goal> = nested
        .filter_map(|node| if let Node::Goal(goal) = node { Some(goal) } else { None })
        .filter(|goal| is_cut(goal))
        .collect();
    for cut in &misplaced {
        let message = "a cut can only stand at the top level of a body; use `once goal` or `if condition { .. } else { .. }`, or write separate clauses";
        report.error(cut.extent, message);
    }
    misplaced.is_empty()
}

/// Whether every call matches this head.
fn is_catch_all(args: &[Term]) -> bool {
    let ids: Option<Vec<_>> = args.iter().map(|arg| arg.as_var().map(|var| var.id)).collect();
    ids.is_some_and(|ids| ids.iter().enumerate().all(|(at, id)| !ids[..at].contains(id)))
}

fn unreachable_clauses(declaration: &Declaration, clauses: &[Clause], report: &mut Report) {
    let always_cuts = |clause: &Clause| {
        is_catch_all(&clause.args)
            && clause.body.conjuncts().first().is_some_and(|first| matches!(first.kind, GoalKind::Cut))
    };
    let mut hidden = clauses.iter().skip_while(|clause| !always_cuts(clause));
    if let Some(catch_all) = hidden.next().filter(|_| !declaration.options.allow_unreachable_clauses)
        && let Some(clause) = hidden.find(|clause| !clause.allow_unreachable)
    {
        let args = &catch_all.args[..declaration.parameters.len()];
        let head = format!("{}({})", declaration.name, args.iter().map(print::term).collect::<Vec<_>>().join(", "));
        let message = format!(
            "this clause is never tried: `{head}` above it matches every call, and cuts\n\
             move this clause up, or put `#[allow(unreachable_clauses)]` on the declaration"
        );
        report.warn(clause.name.span(), &declaration.conditions(), "unreachable_clauses", message);
    }
}
