//! Reading a value whose type is a type parameter.
//!
//! rustc refuses every such use, but advises a bound, which cannot help: types are erased when a
//! relation runs. So the uses that the head makes plain are reported here instead.

use std::collections::HashMap;

use proc_macro2::Ident;
use syn::Type;

use crate::report::Report;
use crate::syntax::{Clause, Declaration, Node, Term, TermKind, VarId};
use crate::types::{leaves, named};

/// False if the clause reads one.
pub fn check(declaration: &Declaration, clause: &Clause, report: &mut Report) -> bool {
    if declaration.generics.is_empty() {
        return true;
    }
    let mut types = HashMap::new();
    for (arg, (_, ty)) in clause.args.iter().zip(&declaration.parameters) {
        ty.iter().for_each(|ty| match_type(arg, ty, &mut types));
    }
    let generic = |ty: &Type| {
        declaration.generics.iter().find(|generic| matches!(ty, Type::Path(ty) if ty.path.is_ident(*generic)))
    };
    let problem = |node: Node<'_>| -> Option<(Ident, String)> {
        if let Node::Term(Term { kind: TermKind::Arithmetic(_, operands, _), .. }) = node {
            return operands.iter().filter_map(Term::as_var).find_map(|var| {
                let (name, ty) = (&var.name, generic(types.get(&var.id)?)?);
                Some((
                    name.clone(),
                    format!("cannot do arithmetic on `{name}`, whose type is the type parameter `{ty}`"),
                ))
            });
        }
        node.rust()?.reads.iter().find_map(|(var, _)| {
            let (name, ty) = (&var.name, leaves(types.get(&var.id)?).into_iter().find_map(generic)?);
            Some((name.clone(), format!("a Rust block cannot read `{name}`, whose type has the type parameter `{ty}`")))
        })
    };
    let Some((name, problem)) = clause.nodes().find_map(problem) else { return true };
    report.error(
        &name,
        format!("{problem}\na generic value can only be passed on, unified and compared; declare a concrete type"),
    );
    false
}

/// Notes the types of the variables in a pattern of type `ty`, as far as lists and tuples go.
fn match_type<'a>(pattern: &Term, ty: &'a Type, types: &mut HashMap<VarId, &'a Type>) {
    match (&pattern.kind, ty) {
        (TermKind::Var(var), _) => drop(types.insert(var.id, ty)),
        (TermKind::Tuple(elements), Type::Tuple(tuple)) => {
            elements.iter().zip(&tuple.elems).for_each(|(element, ty)| match_type(element, ty, types));
        }
        (TermKind::List(elements, tail), _) => {
            if let Some((name, arguments)) = named(ty)
                && let [element_type] = arguments[..]
                && name == "Vec"
            {
                elements.iter().for_each(|element| match_type(element, element_type, types));
                tail.iter().for_each(|tail| match_type(tail, ty, types));
            }
        }
        _ => {}
    }
}
