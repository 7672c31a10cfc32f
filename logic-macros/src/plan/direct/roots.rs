//! How a block is called from outside. The macro sees no query, so unless a mode is promised it guesses.

use std::collections::BTreeSet;

use super::program::Program;
use super::table::{Given, Summary, Table};
use crate::plan::Form;
use crate::plan::entry::Role;
use crate::plan::flat::Op;
use crate::plan::pattern::Pattern;
use crate::plan::version::{Address, VersionId};
use crate::syntax::{Declaration, Determinism, Kind, Promise};

/// Enters the modes in which the block is likely to be called, and plans all that they lead to.
pub(super) fn enter(table: &mut Table<'_>, affordable: &BTreeSet<usize>) -> Vec<VersionId> {
    let program = table.program;
    let mut roots = Vec::new();
    for &id in affordable.iter().filter(|&&id| program.can_be_direct(Address::of(id))) {
        let relation = &program.0[id];
        let modes =
            relation.declaration.options.promises.iter().flat_map(|promise| promised(relation.declaration, promise));
        // One that only passes its arguments on gains nothing by knowing them.
        let modes = modes.map(|given| if is_wrapper(program, id) { vec![Given::Open; given.len()] } else { given });
        roots.extend(modes.map(|given| table.enter(Address::of(id), given)));
    }
    table.settle();
    // What no other relation calls goes first, since its calls show the modes of the rest.
    let called: BTreeSet<usize> = affordable.iter().flat_map(|&id| program.callees(id)).collect();
    let mut candidates: Vec<Address> = affordable.iter().flat_map(|&id| callables(program, id)).collect();
    candidates.sort_by_key(|address| address.proc > 0 || called.contains(&address.relation));
    for address in candidates {
        if !table.is_full() && table.versions_of(address).is_empty() && program.can_be_direct(address) {
            roots.extend(guesses(table, address).into_iter().map(|given| table.enter(address, given)));
            table.settle();
        }
    }
    roots
}

fn is_wrapper(program: Program<'_>, relation: usize) -> bool {
    let address = Address::of(relation);
    let passes_on = |op: &Op| match op {
        Op::Unify(Pattern::Var(_), Pattern::Var(_), _) => true,
        Op::Call { target, .. } => program.callee(address, *target).is_none(),
        _ => false,
    };
    program.ops(address).all(passes_on) && program.ops(address).filter(|op| matches!(op, Op::Call { .. })).count() == 1
}

fn promised(declaration: &Declaration, promise: &Promise) -> Vec<Vec<Given>> {
    let (inputs, outputs) = declaration.directions(promise);
    let given = |at: usize, other: Given| match (inputs.contains(&at), outputs.contains(&at)) {
        (true, _) => Given::Ground,
        (_, true) => Given::Free,
        _ => other,
    };
    // A call is sure to succeed only if all but its inputs are new variables, so that is how it is often made.
    let others = [Some(Given::Open), (promise.determinism == Determinism::Det).then_some(Given::Free)];
    others
        .into_iter()
        .flatten()
        .map(|other| (0..declaration.total_arity()).map(|at| given(at, other)).collect())
        .collect()
}

/// The beginning of a relation, its runs of clauses that follow rows, and its lambdas, where those make a call.
fn callables(program: Program<'_>, relation: usize) -> Vec<Address> {
    let mut found = Vec::new();
    for (part, unit) in program.units(relation) {
        let begins_run = part == 0 || matches!(program.0[relation].parts[part - 1].form, Form::Rows(..));
        let is_callable = |&proc: &usize| unit.procs[proc].0.role == Role::Lambda || proc == 0 && begins_run;
        found.extend((0..unit.procs.len()).filter(is_callable).map(|proc| Address { relation, part, proc }));
    }
    found.retain(|&address| program.ops(address).any(|op| matches!(op, Op::Call { .. })));
    found
}

/// Frees one argument after another, from the last, while the call still runs as written and makes it ground.
fn guesses(table: &mut Table<'_>, address: Address) -> Vec<Vec<Given>> {
    let arity = table.program.rules(address).map_or(0, |(entry, _)| entry.arity);
    let kind = table.program.0[address.relation].declaration.kind;
    let mut given = vec![Given::Ground; arity];
    let has_output = address.proc == 0 && (kind.is_function() || kind == Kind::Grammar);
    if let Some(last) = given.last_mut().filter(|_| has_output || !table.may_probe()) {
        *last = Given::Free;
    }
    let mut accepted = vec![given.clone()];
    if arity == 0 || !table.may_probe() || has_output && kind.is_function() {
        return accepted;
    }
    let mut summary = table.probe(address, given.clone());
    for at in (0..arity - 2 * usize::from(has_output)).rev() {
        let mut freed = given.clone();
        freed[at] = Given::Free;
        let tried = table.may_probe().then(|| table.probe(address, freed.clone()));
        if let Some(tried) = tried.filter(|tried| is_as_good(tried, &summary)) {
            (given, summary) = (freed, tried);
            accepted.push(given.clone());
        }
    }
    // What has one answer is hardly asked to check it. A search is as often a test, and is seldom given nothing.
    let last = accepted.len() - 1;
    let is_likely =
        |at: usize| if summary.searches { at < 2 || at == last && given.contains(&Given::Ground) } else { at == last };
    accepted.into_iter().enumerate().filter(|&(at, _)| is_likely(at)).map(|(_, given)| given).collect()
}

fn is_as_good(freed: &Summary, before: &Summary) -> bool {
    freed.open.is_empty()
        && freed.is_unfit <= before.is_unfit
        && freed.may_wait <= before.may_wait
        && freed.searches <= before.searches
}
