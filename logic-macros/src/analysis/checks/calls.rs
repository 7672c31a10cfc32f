//! Calls of names that this block declares. The messages can quote the declaration.

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;

use crate::report::{Extent, Report};
use crate::syntax::print;
use crate::syntax::{Call, Clause, Declaration, Goal, GoalKind, Kind, Node, NodeMut, Term, TermKind};

pub type Declarations<'a> = HashMap<&'a Ident, &'a Declaration>;

/// False if a call is wrong.
pub fn check(clause: &Clause, declarations: &Declarations<'_>, typed: bool, report: &mut Report) -> bool {
    let mut fits = true;
    for (node, call) in clause.nodes().filter_map(|node| Some((node, node.call()?))) {
        let problem = match call.local_name().and_then(|name| declarations.get(name)) {
            Some(declaration) => misuse(node, call, declaration),
            None => misuse_of_variable(node, call, typed),
        };
        if let Some(problem) = problem {
            report.error(Extent::of(&call.path), problem);
            fits = false;
        }
    }
    fits
}

/// Marks the calls that `check` has seen the declarations of.
pub fn mark_checked(mut node: NodeMut<'_>, declared: &HashSet<Ident>) {
    if let NodeMut::Term(Term { kind: TermKind::Call(call), .. })
    | NodeMut::Goal(Goal { kind: GoalKind::Call(call), .. }) = &mut node
    {
        call.is_checked = call.local_name().is_some_and(|name| declared.contains(name));
    }
    node.children().into_iter().for_each(|child| mark_checked(child, declared));
}

pub fn wrong_arity(declaration: &Declaration, takes: usize, given: usize) -> Option<String> {
    let (name, plural) = (&declaration.name, if takes == 1 { "" } else { "s" });
    let hidden = if takes > declaration.parameters.len() && declaration.kind == Kind::Grammar {
        ", with the input and the rest"
    } else {
        ""
    };
    (takes != given).then(|| {
        format!(
            "`{name}` takes {takes} argument{plural}{hidden}, but is given {given}\nit is declared as `{}`",
            print::declaration(declaration)
        )
    })
}

fn misuse(node: Node<'_>, call: &Call, declaration: &Declaration) -> Option<String> {
    let (name, kind, given) = (&declaration.name, declaration.kind, call.written_args().len());
    let (declared, total) = (declaration.parameters.len(), declaration.total_arity());
    Some(match node {
        _ if kind.is_broken() => return None,
        Node::Term(Term { kind: TermKind::Partial(_), .. }) => {
            return wrong_arity(declaration, total, given).filter(|_| given > total);
        }
        Node::Term(_) if kind.is_function() => return wrong_arity(declaration, declared, given),
        Node::Term(_) => format!(
            "`{name}` is not a function, so it has no value; call it as a goal, or end its arguments with `..` to pass it as a value"
        ),
        Node::Goal(Goal { kind: GoalKind::Assume(..), .. })
            if kind != Kind::Facts && !declaration.options.assumable =>
        {
            format!("`{name}` cannot be assumed; declare it as an `#[assumable] rel`, or with `facts`")
        }
        Node::Goal(_) if call.nonterminal && kind == Kind::Grammar => return wrong_arity(declaration, declared, given),
        Node::Goal(_) if kind.is_function() => {
            format!("`{name}` is a function, not a goal; say what its result is, as in `{name}(..) == result`")
        }
        Node::Goal(_) if call.nonterminal => format!(
            "`{name}` is a relation, not a nonterminal; write `where {name}(..)` for a goal that reads no input"
        ),
        Node::Goal(_) => return wrong_arity(declaration, total, given),
    })
}

fn misuse_of_variable(node: Node<'_>, call: &Call, typed: bool) -> Option<String> {
    let var = call.variable.as_ref()?;
    let name = &var.name;
    let hint = format!("write `self::{name}` for a relation of that name");
    match node {
        Node::Term(Term { kind: TermKind::Partial(_), .. }) => Some(format!(
            "`{name}` is a variable here, and only a declared relation can be partly applied; use a lambda, or {hint}"
        )),
        Node::Goal(Goal { kind: GoalKind::Assume(..), .. }) => {
            Some(format!("`{name}` is a variable here, and only a declared relation can be assumed; {hint}"))
        }
        _ if typed && call.args.iter().filter_map(Term::as_var).any(|arg| arg.id == var.id) => Some(format!(
            "`{name}` is a variable of this clause, and its type cannot be a relation that takes itself; rename it, or {hint}"
        )),
        _ if typed && call.args.len() > 8 => Some("a relation that is a value can take 8 arguments at most".to_owned()),
        _ => None,
    }
}
