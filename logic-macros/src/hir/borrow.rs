//! Finding the strings that a Rust block is sure not to move, which the machine can take back after it.
//!
//! The block still sees an owned `String`, so a wrong guess here could only keep it from compiling. That is
//! why a variable must be declared as one: a user's type may have a `len` that takes `self`.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::Type;
use syn::ext::IdentExt;

use crate::syntax::{Block, Declaration, GoalKind, Node, NodeMut, RustBlock, Term, TermKind, VarId, depth};
use crate::types::{named, ungrouped};

/// Methods of `String` and `str` that take `&self`.
const READING: &str = "as_bytes as_str bytes char_indices chars clone contains ends_with eq_ignore_ascii_case find get \
    is_ascii is_char_boundary is_empty len lines matches parse repeat replace replacen rfind rsplit rsplit_once rsplitn \
    split split_at split_once split_whitespace splitn starts_with strip_prefix strip_suffix to_ascii_lowercase \
    to_ascii_uppercase to_lowercase to_owned to_string to_uppercase trim trim_end trim_end_matches trim_matches \
    trim_start trim_start_matches";

/// How deep a block's tokens may nest and still be looked at.
const MAX_DEPTH: usize = 64;

/// Sets `borrowed` in each Rust block.
pub fn mark(block: &mut Block) {
    let (declarations, clauses): (Vec<&Declaration>, Vec<_>) =
        block.definitions.iter_mut().map(|definition| (&definition.declaration, &mut definition.clauses)).unzip();
    let by_name: HashMap<&Ident, &Declaration> = declarations.iter().map(|it| (&it.name, *it)).collect();
    for (declaration, clauses) in declarations.iter().zip(clauses) {
        for clause in clauses.iter_mut().filter(|clause| clause.nodes().any(|node| node.rust().is_some())) {
            let calls = clause.nodes().filter_map(Node::call);
            let calls = calls.filter_map(|call| Some((by_name.get(call.local_name()?)?, &call.args)));
            let mut strings = Vec::new();
            for (callee, args) in calls.chain([(declaration, &clause.args)]) {
                let typed = args.iter().zip(&callee.parameters).filter_map(|(arg, (_, ty))| Some((arg, ty.as_ref()?)));
                typed.for_each(|(arg, ty)| add_strings(arg, ty, &mut strings));
            }
            clause.parts_mut().for_each(|part| mark_within(part, &strings));
        }
    }
}

/// Adds the variables that are strings if `term` has the type `ty`.
fn add_strings(term: &Term, ty: &Type, strings: &mut Vec<VarId>) {
    match (&term.bare().kind, ungrouped(ty), named(ty)) {
        (TermKind::Var(var), _, Some((name, _))) if name == "String" => strings.push(var.id),
        (TermKind::Tuple(parts), Type::Tuple(tuple), _) => {
            parts.iter().zip(&tuple.elems).for_each(|(part, ty)| add_strings(part, ty, strings));
        }
        (TermKind::List(elements, _), _, Some((name, arguments))) if name == "Vec" && arguments.len() == 1 => {
            elements.iter().for_each(|element| add_strings(element, arguments[0], strings));
        }
        _ => {}
    }
}

fn mark_within(mut node: NodeMut<'_>, strings: &[VarId]) {
    let mark = |block: &mut RustBlock| {
        let tokens = block.group.stream();
        if depth::exceeds(tokens.clone(), MAX_DEPTH).is_none() {
            let reads = block.reads.iter().map(|(var, _)| var).filter(|var| strings.contains(&var.id));
            block.borrowed = reads.filter(|var| only_borrows(&tokens, &var.name, false)).map(|var| var.id).collect();
        }
    };
    match &mut node {
        NodeMut::Term(Term { kind: TermKind::Rust(block), .. }) => mark(block),
        NodeMut::Term(_) => {}
        NodeMut::Goal(goal) => {
            if let GoalKind::Rust(block) = &mut goal.kind {
                mark(block);
            }
        }
    }
    node.children().into_iter().for_each(|child| mark_within(child, strings));
}

/// Whether each mention of `name` is a whole `&name`, a call of a reading method or an argument of `format!`,
/// and no closure or other macro could move it all the same.
fn only_borrows(tokens: &TokenStream, name: &Ident, are_formatted: bool) -> bool {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let is = |token: &TokenTree, mark: char| matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark);
    let is_boundary = |token: Option<&TokenTree>| token.is_none_or(|token| is(token, ','));
    tokens.iter().enumerate().all(|(at, token)| match (&tokens[..at], token, &tokens[at + 1..]) {
        (_, TokenTree::Ident(word), _) if word == "move" => false,
        (before, TokenTree::Ident(word), after) if word.unraw() == name.unraw() => match (before, after) {
            (_, [dot, TokenTree::Ident(method), ..]) if is(dot, '.') => READING.split(' ').any(|known| method == known),
            ([before @ .., and], _) if is(and, '&') => is_boundary(before.last()) && is_boundary(after.first()),
            _ => are_formatted && before.last().is_some_and(|comma| is(comma, ',')) && is_boundary(after.first()),
        },
        ([.., TokenTree::Ident(called), bang], TokenTree::Group(group), _) if is(bang, '!') => {
            called == "format" && only_borrows(&group.stream(), name, true)
        }
        (_, TokenTree::Group(group), _) => only_borrows(&group.stream(), name, false),
        _ => true,
    })
}
