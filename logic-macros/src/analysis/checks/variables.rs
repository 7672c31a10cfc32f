//! Variables that are misspelt, or that nothing can bind.

use proc_macro2::Ident;
use syn::Attribute;

use super::calls::Declarations;
use super::suggest;
use crate::report::{Extent, Report};
use crate::syntax::rust_block::{free_names, quotes};
use crate::syntax::{Clause, Goal, GoalKind, Node, Origin, Query, Term, TermKind, Var, VarId, Variable};

/// False if a Rust block misspells a variable, which rustc would report again.
pub fn check(clause: &Clause, typed: bool, declarations: &Declarations<'_>, report: &mut Report) -> bool {
    let mut lonely: Vec<&Variable> = named(clause).filter(|variable| variable.occurrences == 1).collect();
    // Whether or not the string is formatted, the name is no slip.
    lonely.retain(|variable| {
        !clause.nodes().filter_map(Node::rust).any(|block| quotes(block.group.stream(), &variable.name))
    });
    if lonely.is_empty() {
        report_never_bound(clause, report);
        return true;
    }
    let count = lonely.len();
    blame_blocks(clause, &mut lonely, report);
    let is_spelt = lonely.len() == count;
    singletons(clause, lonely, typed, declarations, report);
    is_spelt
}

pub fn check_query(query: &Query, report: &mut Report) {
    for (var, _) in query
        .parameters
        .iter()
        .filter(|(var, _)| query.clause.variables[var.id].occurrences == 1 && is_plain(&var.name))
    {
        let unknown = query.clause.variables.iter().filter(|variable| matches!(variable.origin, Origin::Captured(_)));
        // With a near name, rustc's error for that name is the better one.
        if suggest::similar(&var.name, unknown.map(|variable| &variable.name)).is_none() {
            report.warn(
                var.name.span(),
                &[],
                "unused_parameter",
                format!("no goal uses `{0}`; remove it, or name it `_{0}`", var.name),
            );
        }
    }
    fields_of_logic_variables(&query.clause, report);
    report_never_bound(&query.clause, report);
    idle_constraints(&query.clause, &[], report);
    captured_templates(&query.clause, report);
}

/// `x.name`, where `x` has no value until the query runs.
fn fields_of_logic_variables(clause: &Clause, report: &mut Report) {
    for Var { name, id, suffix, .. } in Node::Goal(&clause.body).vars() {
        if !suffix.is_empty() && !matches!(clause.variables[*id].origin, Origin::Captured(_)) {
            let text = crate::syntax::print::variable(name, suffix);
            let message = format!("`{name}` is a logic variable; match it with a pattern, or write `{{ {text} }}`");
            report.error(Extent::from(name).to(Extent::of(suffix)), message);
        }
    }
}

/// `x != (1, _rest)` always holds, since nothing gives `_rest` a value.
pub fn idle_constraints(clause: &Clause, conditions: &[&Attribute], report: &mut Report) {
    let is_lonely = |var: &&Var| {
        let variable = &clause.variables[var.id];
        variable.origin == Origin::Named && variable.occurrences == 1 && !is_plain(&var.name)
    };
    for node in clause.nodes() {
        let Node::Goal(Goal { kind: GoalKind::Differ(a, b), .. }) = node else { continue };
        let mut pending = vec![Node::Term(a), Node::Term(b)];
        while let Some(node) = pending.pop() {
            if node.is_scope() || matches!(node, Node::Term(term) if term.is_computed()) {
                continue;
            }
            for Var { name, .. } in node.own_vars().filter(is_lonely) {
                let message =
                    format!("`{name}` is one unknown value, so this `!=` never fails; for any value, write `_`");
                report.warn(name.span(), conditions, "idle_constraint", message);
            }
            pending.extend(node.children());
        }
    }
}

/// `[n * 2 for n in list]` in a query, where `n` is a Rust variable and so never varies.
fn captured_templates(clause: &Clause, report: &mut Report) {
    let is_captured = |var: &Var| matches!(clause.variables[var.id].origin, Origin::Captured(_));
    for node in clause.nodes() {
        let Node::Term(Term { kind: TermKind::Collect(template, goal, _), .. }) = node else { continue };
        let in_goal = |var: &&Var| Node::Goal(goal).vars().any(|other| other.name == var.name && var.suffix.is_empty());
        if Node::Term(template).vars().all(is_captured)
            && let Some(Var { name, .. }) = Node::Term(template).vars().find(in_goal)
        {
            let message = format!("in a query `{name}` is a Rust variable; for one that varies, write `_{name}`");
            report.warn(name.span(), &[], "constant_template", message);
        }
    }
}

fn report_never_bound(clause: &Clause, report: &mut Report) {
    for name in never_bound(clause) {
        let advice = "bind it with a call, `==` or `in`";
        report.error(name, format!("this goal waits for `{name}`, but nothing can give it a value; {advice}"));
    }
}

pub fn is_plain(name: &Ident) -> bool {
    !name.to_string().starts_with('_')
}

fn named(clause: &Clause) -> impl Iterator<Item = &Variable> {
    clause.variables.iter().filter(|variable| variable.origin == Origin::Named && is_plain(&variable.name))
}

/// Takes out of `lonely` each variable whose other use is a slip in a Rust block.
fn blame_blocks(clause: &Clause, lonely: &mut Vec<&Variable>, report: &mut Report) {
    for block in clause.nodes().filter_map(Node::rust) {
        let names = free_names(&block.group).certain.into_iter();
        for name in names.filter(|name| block.reads.iter().all(|(var, _)| var.name != *name)) {
            if let Some(similar) = suggest::similar(&name, lonely.iter().map(|variable| &variable.name)) {
                report.error(
                    &name,
                    format!(
                        "`{name}` is not a variable of this clause; did you mean `{similar}`, which is used only once?"
                    ),
                );
                lonely.retain(|variable| variable.name != *similar);
            }
        }
    }
}

fn singletons(
    clause: &Clause,
    mut lonely: Vec<&Variable>,
    typed: bool,
    declarations: &Declarations<'_>,
    report: &mut Report,
) {
    // A slip can leave both spellings alone. The later one is blamed, once.
    while let Some(Variable { name, .. }) = lonely.pop() {
        let twin = suggest::similar(name, lonely.iter().map(|other| &other.name));
        let advice = if named(clause).any(|other| other.name == *name && !std::ptr::eq(&other.name, name)) {
            lonely.retain(|other| other.name != *name);
            format!(
                "a variable that occurs only inside `not`, `refute`, `[… for …]` or lambdas is local to each; bind `{name}` outside, or write `_`"
            )
        } else if let Some(similar) = twin.or_else(|| suggest::similar(name, named(clause).map(|other| &other.name))) {
            lonely.retain(|other| other.name != *similar);
            format!("did you mean `{similar}`? If not, write `_{name}`")
        } else if declarations.contains_key(name)
            && !clause.args.iter().filter_map(Term::as_var).any(|var| var.name == *name)
        {
            format!("to pass the relation `{name}` as a value, write `{name}(..)`")
        } else if typed {
            format!("if that is intended, write `_{name}` or `_`")
        } else {
            format!("if that is intended, write `_{name}` or `_`; for a symbol, write `'{name}`")
        };
        report.error(name, format!("the variable `{name}` is used only once; {advice}"));
    }
}

/// What an occurrence of a variable can do to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Binds,
    Reads,
    Constrains,
}

struct Uses<'a> {
    clause: &'a Clause,
    bound: Vec<bool>,
    reads: Vec<(VarId, &'a Ident)>,
    /// The variables that the enclosing `not`s and `[… for …]`s wait for, and so cannot bind.
    awaited: Vec<VarId>,
}

/// The first reading of each variable that no goal binds.
fn never_bound(clause: &Clause) -> Vec<&Ident> {
    let mut uses = Uses { clause, bound: vec![false; clause.variables.len()], reads: Vec::new(), awaited: Vec::new() };
    clause.parts().for_each(|part| uses.visit(part, Use::Binds));
    let Uses { mut bound, reads, .. } = uses;
    reads.into_iter().filter(|&(id, _)| !std::mem::replace(&mut bound[id], true)).map(|(_, name)| name).collect()
}

impl<'a> Uses<'a> {
    fn visit(&mut self, node: Node<'a>, inherited: Use) {
        let own = match node {
            _ if node.rust().is_some() => Use::Reads,
            Node::Term(Term { kind: TermKind::Arithmetic(..), .. })
            | Node::Goal(Goal { kind: GoalKind::Compare(..), .. }) => Use::Reads,
            Node::Goal(Goal { kind: GoalKind::Differ(..), .. }) => Use::Constrains,
            Node::Goal(_) => Use::Binds,
            Node::Term(term) if term.is_computed() || node.is_scope() => Use::Binds,
            Node::Term(_) => inherited,
        };
        for var in node.own_vars() {
            if own == Use::Reads || self.awaited.contains(&var.id) {
                self.reads.push((var.id, &var.name));
            } else if own == Use::Binds {
                self.bound[var.id] = true;
            }
        }
        let outer = self.awaited.len();
        if matches!(
            node,
            Node::Term(Term { kind: TermKind::Collect(..), .. }) | Node::Goal(Goal { kind: GoalKind::Not(_), .. })
        ) {
            self.awaited.extend(self.clause.shared(node));
        }
        for (index, child) in node.children().into_iter().enumerate() {
            let reads = match node {
                Node::Goal(Goal { kind: GoalKind::Range { .. }, .. }) => index > 0,
                Node::Goal(Goal { kind: GoalKind::In(_, list), .. }) => index > 0 && list.as_var().is_some(),
                Node::Goal(Goal { kind: GoalKind::Assume(..), .. }) => matches!(child, Node::Term(_)),
                _ => false,
            };
            self.visit(child, if reads { Use::Reads } else { own });
        }
        self.awaited.truncate(outer);
    }
}
