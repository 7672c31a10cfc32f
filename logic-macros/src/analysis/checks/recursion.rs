//! Cycles of calls within a block: left recursion, and tables that depend on their own negation.

use std::collections::{HashMap, HashSet};

use super::is_catch_all;
use crate::analysis::graph::Graph;
use crate::report::{Extent, Report};
use crate::syntax::print;
use crate::syntax::{Block, Call, Clause, Constructor, Form, Goal, GoalKind, Kind, Node, Term, TermKind};

pub fn check(block: &Block, report: &mut Report) {
    left_recursion(block, report);
    stratification(block, report);
}

/// The calls that `goal` makes before it tests or reads anything.
fn first_calls(goal: &Goal) -> Vec<&Call> {
    match &goal.kind {
        GoalKind::And(goals) => goals.first().map(first_calls).unwrap_or_default(),
        GoalKind::Or(goals) => goals.iter().flat_map(first_calls).collect(),
        GoalKind::Call(call) => vec![call],
        _ => Vec::new(),
    }
}

/// Whether `call`, the first of `clause`, gets no nearer to an end. `append` recurses first too,
/// but on a part of its argument.
fn makes_no_progress(clause: &Clause, call: &Call) -> bool {
    let may_fail =
        |node: Node<'_>| matches!(node, Node::Term(Term { kind: TermKind::Call(_) | TermKind::Rust(_), .. }));
    let repeats = |(head, arg): (&Term, &Term)| print::term(head) == print::term(arg);
    let is_self = call.local_name() == Some(&clause.name);
    let patterns = || clause.args.iter().zip(&call.args).filter(|(head, _)| head.as_var().is_none());
    let variables = || clause.args.iter().filter_map(Term::as_var);
    let is_linear = variables().all(|var| {
        clause.args.iter().flat_map(|arg| Node::Term(arg).vars()).filter(|other| other.id == var.id).count() == 1
    });
    !call.args.iter().flat_map(|arg| Node::Term(arg).descendants()).any(may_fail)
        && (is_catch_all(&clause.args)
            || is_self && is_linear && patterns().all(repeats)
            || matches!(clause.form, Form::Grammar) && call.nonterminal && !counts_down(clause, call))
}

/// Whether a grammar rule recurses on the rest of a list or a counter. Any other pattern in its
/// head is taken for the tree that it builds, which bounds nothing.
fn counts_down(clause: &Clause, call: &Call) -> bool {
    clause.args.iter().zip(&call.args).any(|(head, arg)| {
        let rest = match &head.bare().kind {
            TermKind::List(elements, Some(tail)) if !elements.is_empty() => tail,
            TermKind::Constructor(Constructor { fields, .. }) | TermKind::Symbol(_, fields)
                if fields.len() == 1 && call.local_name() == Some(&clause.name) =>
            {
                &fields[0]
            }
            _ => return false,
        };
        rest.as_var().zip(arg.as_var()).is_some_and(|(rest, arg)| rest.id == arg.id)
    })
}

/// For each definition, whether it can reach itself.
pub fn on_cycles(block: &Block) -> Vec<bool> {
    let graph = Graph::new(block, |definition| {
        definition.clauses.iter().flat_map(Clause::nodes).filter_map(Node::call).collect()
    });
    let stays = |(at, edges): (usize, &Vec<_>)| {
        edges.iter().any(|&(callee, _): &(usize, _)| graph.component[callee] == graph.component[at])
    };
    graph.edges.iter().enumerate().map(stays).collect()
}

fn left_recursion(block: &Block, report: &mut Report) {
    let graph = Graph::new(block, |definition| {
        let declaration = &definition.declaration;
        let can_loop = matches!(declaration.kind, Kind::Relation | Kind::Grammar)
            && !declaration.is_tabled()
            && !declaration.options.allow_left_recursion;
        // A cut in an earlier clause may be what ends the recursion.
        let mut guarded = false;
        let clauses =
            definition.clauses.iter().take_while(|clause| can_loop && !std::mem::replace(&mut guarded, clause.cuts()));
        clauses
            .flat_map(|clause| first_calls(&clause.body).into_iter().filter(|call| makes_no_progress(clause, call)))
            .collect()
    });
    let mut reported = HashSet::new();
    for (at, edges) in graph.edges.iter().enumerate() {
        let component = graph.component[at];
        if let Some(&(callee, call)) = edges.iter().find(|(callee, _)| graph.component[*callee] == component)
            && reported.insert(component)
        {
            let message = format!(
                "left recursion never ends under `Dfs`: {}\n\
                 mark the declaration `#[table]`, or put a goal that makes progress first\n\
                 if it is meant for `Bfs`, `Iddfs` or `Fair`, mark it `#[allow(left_recursion)]`",
                graph.show(&[vec![at], graph.path(callee, at)].concat()),
            );
            report.warn(
                Extent::of(&call.path).0,
                &block.definitions[at].declaration.conditions(),
                "left_recursion",
                message,
            );
        }
    }
}

/// The calls under `node` that need all the answers of their callee, and what needs them.
fn negative_calls<'a>(node: Node<'a>, through: Option<&'static str>, found: &mut Vec<(&'a Call, &'static str)>) {
    found.extend(node.call().zip(through).filter(|_| is_made(node)));
    for (index, child) in node.children().into_iter().enumerate() {
        let inner = match node {
            Node::Goal(Goal { kind: GoalKind::Not(_), .. }) => Some("`not`"),
            Node::Goal(Goal { kind: GoalKind::Refute(_), .. }) => Some("`refute`"),
            Node::Term(Term { kind: TermKind::Collect(..), .. }) => Some("`[… for …]`"),
            Node::Goal(Goal { kind: GoalKind::If(..), .. }) | Node::Term(Term { kind: TermKind::If(..), .. })
                if index == 0 =>
            {
                Some("a condition")
            }
            _ => None,
        };
        negative_calls(child, through.or(inner), found);
    }
}

/// Whether a call is made here, rather than named as a value or a fact.
fn is_made(node: Node<'_>) -> bool {
    matches!(node, Node::Goal(Goal { kind: GoalKind::Call(_), .. }) | Node::Term(Term { kind: TermKind::Call(_), .. }))
}

fn stratification(block: &Block, report: &mut Report) {
    let tables: Vec<usize> =
        (0..block.definitions.len()).filter(|&at| block.definitions[at].declaration.is_tabled()).collect();
    if tables.is_empty() {
        return;
    }
    let graph = Graph::new(block, |definition| {
        definition.clauses.iter().flat_map(Clause::nodes).filter(|&node| is_made(node)).filter_map(Node::call).collect()
    });
    // A table in each component. One error is enough for it, since one cycle may have caused all.
    let mut tables: HashMap<usize, usize> = tables.into_iter().rev().map(|at| (graph.component[at], at)).collect();
    for (at, _) in block.definitions.iter().enumerate().filter(|(_, it)| it.declaration.options.allow_unstratified) {
        tables.remove(&graph.component[at]);
    }
    for (at, definition) in block.definitions.iter().enumerate() {
        let mut negative = Vec::new();
        definition.clauses.iter().flat_map(Clause::parts).for_each(|part| negative_calls(part, None, &mut negative));
        for (call, through) in negative {
            if let Some(callee) = graph.callee(call).filter(|&callee| graph.component[callee] == graph.component[at])
                && let Some(table) = tables.remove(&graph.component[at])
            {
                let (there, back) = (graph.path(callee, table), graph.path(table, at));
                let (table, cycle) = (graph.show(&back[..1]), graph.show(&[&[at], &there[..], &back[1..]].concat()));
                let message = format!(
                    "the table of {table} depends on its own answers through {through}: {cycle}\n\
                     move what is tested into a relation that does not call back, or remove `#[table]`\n\
                     if no call depends on its own negation, mark the table `#[allow(unstratified)]`"
                );
                report.error(Extent::of(&call.path), message);
            }
        }
    }
}
