//! Deciding which variable each name is, and numbering the places where a type is needed.
//!
//! A name belongs to the outermost scope that uses it directly. The scopes are the clause, and in
//! it `not`, `refute`, `[… for …]` and lambdas.
//!
//! In a query a name can also be a Rust variable, so there hygiene counts: a variable that a
//! `macro_rules!` declares does not hide one of its caller's.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};

use crate::syntax::hygiene::is_same_variable;
use crate::syntax::{
    Call, Clause, GoalKind, Node, NodeMut, Origin, Query, RustBlock, Slot, Term, TermKind, Var, VarId, Variable,
};

/// The slot that the parser leaves. Real ones count from 1.
const UNSET: Slot = 0;

struct Resolver<'a> {
    variables: Vec<Variable>,
    scopes: Vec<HashMap<Ident, VarId>>,
    slots: &'a mut Slot,
    /// In a query, a name that is not declared and has no `_` is a Rust variable.
    in_query: bool,
    /// In a query, the names that are terms.
    terms: Vec<Ident>,
    /// The parameters that their own macro does not use. They can only be meant for its caller's goals.
    offered: Vec<VarId>,
}

/// The names in `node` that could be variables.
fn names(node: Node<'_>) -> impl Iterator<Item = &Ident> {
    let callees = node.descendants().filter_map(|node| node.call()?.path.get_ident());
    node.vars().map(|var| &var.name).chain(callees)
}

pub fn resolve(clause: &mut Clause, slots: &mut Slot) {
    Resolver::new(slots).clause(clause);
}

pub fn resolve_query(query: &mut Query) {
    let (body, slots) = (Node::Goal(&query.clause.body), &mut 0);
    let term = |node| if let Node::Term(Term { kind: TermKind::Var(var), .. }) = node { Some(var) } else { None };
    let terms = body.descendants().filter_map(term).map(|var| var.name.clone()).collect();
    let mut resolver = Resolver { in_query: true, terms, ..Resolver::new(slots) };
    for (var, _) in &mut query.parameters {
        var.id = resolver.declare(&var.name, Origin::QueryParameter);
        // Each is part of the answer, so some goal must be meant to bind it.
        resolver.offer_unless_used(&[var.id], body);
    }
    let clause = &mut query.clause;
    resolver.clause(clause);
    for (id, variable) in
        clause.variables.iter_mut().enumerate().filter(|(_, variable)| matches!(variable.origin, Origin::Captured(_)))
    {
        let name = variable.name.clone();
        clause.args.push(Term { extent: name.span().into(), kind: TermKind::Var(Var { id, ..Var::new(name) }) });
        variable.occurrences += 1;
    }
}

impl<'a> Resolver<'a> {
    fn new(slots: &'a mut Slot) -> Self {
        let (variables, terms, offered) = Default::default();
        Self { variables, scopes: vec![HashMap::new()], slots, in_query: false, terms, offered }
    }

    fn clause(mut self, clause: &mut Clause) {
        let first = *self.slots + 1;
        clause.parts().for_each(|part| self.declare_direct(part));
        clause.parts_mut().for_each(|part| self.node(part));
        (clause.variables, clause.slots) = (self.variables, first..*self.slots + 1);
    }

    fn slot(&mut self) -> Slot {
        *self.slots += 1;
        *self.slots
    }

    fn create(&mut self, name: &Ident, origin: Origin) -> VarId {
        self.variables.push(Variable {
            name: name.clone(),
            suffix: TokenStream::new(),
            was_block: false,
            origin,
            occurrences: 0,
            annotation: None,
        });
        self.variables.len() - 1
    }

    fn declare(&mut self, name: &Ident, origin: Origin) -> VarId {
        let id = self.create(name, origin);
        self.scopes.last_mut().map(|scope| scope.insert(name.clone(), id));
        id
    }

    /// Lets the caller of a macro name these parameters, if the macro's own goals name none of them.
    fn offer_unless_used(&mut self, parameters: &[VarId], body: Node<'_>) {
        let is_parameter = |name| parameters.iter().any(|&id| is_same_variable(&self.variables[id].name, name));
        if self.in_query && !names(body).any(is_parameter) {
            self.offered.extend(parameters);
        }
    }

    fn find(&self, name: &Ident) -> Option<VarId> {
        // As a term, a name with `_` is never a Rust variable, whoever wrote it.
        let is_logical =
            || name.to_string().starts_with('_') && self.terms.iter().any(|term| is_same_variable(term, name));
        let is_visible = |id: &VarId| {
            !self.in_query
                || is_same_variable(&self.variables[*id].name, name)
                || self.offered.contains(id)
                || is_logical()
        };
        self.scopes.iter().rev().filter_map(|scope| scope.get(name).copied()).find(is_visible)
    }

    /// Declares the new names that `node` uses outside any scope of its own.
    fn declare_direct(&mut self, node: Node<'_>) {
        match node {
            Node::Term(Term { kind: TermKind::Var(Var { name, .. }), .. }) => {
                let is_logical = name != "_" && (!self.in_query || name.to_string().starts_with('_'));
                if is_logical && self.find(name).is_none() {
                    self.declare(name, Origin::Named);
                }
            }
            _ if node.is_scope() => {}
            _ => node.children().into_iter().for_each(|child| self.declare_direct(child)),
        }
    }

    fn open_scope(&mut self, node: Node<'_>) {
        self.scopes.push(HashMap::new());
        if let Node::Term(Term { kind: TermKind::Lambda(parameters, body), .. }) = node {
            let named = parameters.iter().filter_map(Term::as_var).filter(|var| var.name != "_");
            let declared: Vec<VarId> = named.map(|var| self.declare(&var.name, Origin::Named)).collect();
            self.offer_unless_used(&declared, Node::Goal(body));
        }
        node.children().into_iter().for_each(|child| self.declare_direct(child));
    }

    /// Resolves a name that may be a variable, and counts the occurrence.
    fn refer(&mut self, name: &Ident) -> Option<Var> {
        let id = self.find(name)?;
        self.variables[id].occurrences += 1;
        Some(Var { id, ..Var::new(name.clone()) })
    }

    fn node(&mut self, mut node: NodeMut<'_>) {
        let view = match &node {
            NodeMut::Term(term) => Node::Term(term),
            NodeMut::Goal(goal) => Node::Goal(goal),
        };
        let outer = self.scopes.len();
        if view.is_scope() {
            self.open_scope(view);
        }
        match &mut node {
            NodeMut::Term(term) => self.term(term),
            NodeMut::Goal(goal) => match &mut goal.kind {
                GoalKind::Call(call) | GoalKind::Assume(call, _) => self.call(call),
                GoalKind::Rust(block) => self.block(block),
                // An iterable need not be a term.
                GoalKind::In(_, Term { kind: TermKind::Rust(block), .. }) => block.copied = None,
                GoalKind::Range { slot, .. } | GoalKind::Compare(.., slot) => *slot = self.slot(),
                _ => {}
            },
        }
        node.children().into_iter().for_each(|child| self.node(child));
        self.scopes.truncate(outer);
    }

    /// A `_`, or one use of a Rust variable.
    fn single_use(&mut self, var: &Var) -> VarId {
        let origin = if var.name == "_" { Origin::Wildcard } else { Origin::Captured(self.slot()) };
        let id = self.create(&var.name, origin);
        let variable = &mut self.variables[id];
        (variable.occurrences, variable.suffix, variable.was_block) = (1, var.suffix.clone(), var.was_block);
        id
    }

    /// Captures a block such as `{ request.user.clone() }`, so that it may borrow.
    fn capture_copy(&self, term: &mut Term) {
        if let TermKind::Rust(block) = &term.kind
            && let Some(var) = block.copied.clone().filter(|var| self.find(&var.name).is_none())
        {
            term.kind = TermKind::Var(*var);
        }
    }

    fn term(&mut self, term: &mut Term) {
        self.capture_copy(term);
        match &mut term.kind {
            TermKind::Var(var) => var.id = self.refer(&var.name).map_or_else(|| self.single_use(var), |known| known.id),
            TermKind::Annotated(inner, ty) => {
                if let Some(id) = inner.as_var().and_then(|var| self.find(&var.name)) {
                    self.variables[id].annotation.get_or_insert_with(|| (**ty).clone());
                }
            }
            TermKind::Arithmetic(_, operands, slot) => {
                if *slot == UNSET {
                    *slot = self.slot();
                }
                for operand in operands {
                    if let TermKind::Arithmetic(_, _, inner) = &mut operand.kind {
                        *inner = *slot;
                    }
                }
            }
            TermKind::String(_, slot) | TermKind::Float(_, _, slot) => *slot = self.slot(),
            TermKind::Collect(.., Some((_, slot))) => *slot = self.slot(),
            TermKind::Constructor(constructor) => constructor.slot = self.slot(),
            TermKind::Call(call) | TermKind::Partial(call) => self.call(call),
            TermKind::Rust(block) => self.block(block),
            _ => {}
        }
    }

    fn call(&mut self, call: &mut Call) {
        call.slot = self.slot();
        call.variable = call.path.get_ident().and_then(|name| self.refer(name));
    }

    fn block(&mut self, block: &mut RustBlock) {
        block.slot = self.slot();
        block.reads = block.reads.iter().filter_map(|(var, _)| Some((self.refer(&var.name)?, self.slot()))).collect();
    }
}
