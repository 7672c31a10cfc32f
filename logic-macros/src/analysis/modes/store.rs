//! The terms of a clause, as far as they are known before it runs.
//!
//! A list or a chain of variables can be as deep as its clause is long, so nothing here recurses.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::subject::{Field, Subject, SubjectId, Subjects, Tag};
use crate::syntax::{self, TermKind, print};

/// A clause's variables are its first nodes.
pub type NodeId = usize;

#[derive(Clone)]
pub enum Node<'a> {
    /// An unbound variable that nothing watches, and that no `Unknown` term holds.
    Fresh,
    /// It was fresh, and a waiting goal may have bound it since.
    Reserved,
    /// Any term.
    Unknown,
    Ground(SubjectId),
    Built(Rc<Built<'a>>),
    Link(NodeId),
}

pub struct Built<'a> {
    pub tag: Tag,
    pub fields: Vec<(Field, NodeId)>,
    pub source: &'a syntax::Term,
}

/// The text of a constructor's path, and otherwise nothing.
pub fn spelling(term: &syntax::Term) -> String {
    if let TermKind::Constructor(constructor) = &term.kind { print::tokens(&constructor.path) } else { String::new() }
}

#[derive(Clone, Default)]
pub struct Store<'a> {
    nodes: Vec<Node<'a>>,
}

impl<'a> Store<'a> {
    pub fn with_variables(count: usize) -> Self {
        Self { nodes: vec![Node::Fresh; count] }
    }

    /// The number that the next node will have.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(&mut self, node: Node<'a>) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn build(&mut self, tag: Tag, fields: Vec<(Field, NodeId)>, source: &'a syntax::Term) -> NodeId {
        self.add(Node::Built(Rc::new(Built { tag, fields, source })))
    }

    pub fn follow(&self, mut id: NodeId) -> NodeId {
        while let Node::Link(next) = self.nodes[id] {
            id = next;
        }
        id
    }

    pub fn get(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[self.follow(id)]
    }

    /// Replaces a node that has been followed.
    pub fn set(&mut self, id: NodeId, node: Node<'a>) {
        debug_assert!(!matches!(self.nodes[id], Node::Link(_)));
        self.nodes[id] = node;
    }

    /// The distinct parts of some terms that may not be ground, from the left.
    pub fn leaves(&self, terms: &[NodeId]) -> Vec<NodeId> {
        let (mut pending, mut seen, mut leaves) =
            (terms.iter().rev().copied().collect::<Vec<_>>(), HashSet::new(), Vec::new());
        while let Some(id) = pending.pop().map(|id| self.follow(id)) {
            match &self.nodes[id] {
                Node::Ground(_) | Node::Link(_) => {}
                _ if !seen.insert(id) => {}
                Node::Built(built) => pending.extend(built.fields.iter().rev().map(|&(_, field)| field)),
                Node::Fresh | Node::Reserved | Node::Unknown => leaves.push(id),
            }
        }
        leaves
    }

    pub fn is_ground(&self, term: NodeId) -> bool {
        self.leaves(&[term]).is_empty()
    }

    pub fn which_are_ground(&self, terms: &[NodeId]) -> Vec<bool> {
        terms.iter().map(|&term| self.is_ground(term)).collect()
    }

    /// Forgets that any variable in `terms` is unbound.
    pub fn blur(&mut self, terms: &[NodeId]) {
        self.leaves(terms).into_iter().for_each(|leaf| self.nodes[leaf] = Node::Unknown);
    }

    /// Forgets all that is known of a variable.
    pub fn forget(&mut self, var: NodeId) {
        self.nodes[var] = Node::Unknown;
    }

    /// Sets the fresh variables in `terms` aside for a goal that begins to wait, and returns them.
    pub fn reserve(&mut self, terms: &[NodeId]) -> Vec<NodeId> {
        let mut leaves = self.leaves(terms);
        leaves.retain(|&leaf| {
            let is_fresh = matches!(self.nodes[leaf], Node::Fresh);
            self.nodes[leaf] = if is_fresh { Node::Reserved } else { Node::Unknown };
            is_fresh
        });
        leaves
    }

    /// Hands that goal the variables that nothing has touched meanwhile.
    pub fn release(&mut self, reserved: &[NodeId]) {
        for &leaf in reserved {
            if matches!(self.nodes[leaf], Node::Reserved) {
                self.nodes[leaf] = Node::Fresh;
            }
        }
    }

    /// The name of a term, if it is ground but for `holes`.
    pub fn subject(&self, term: NodeId, holes: &[NodeId], subjects: &mut Subjects<'a>) -> Option<SubjectId> {
        let (mut pending, mut named) = (vec![self.follow(term)], HashMap::<NodeId, SubjectId>::new());
        while let Some(&id) = pending.last() {
            let subject = match &self.nodes[id] {
                Node::Ground(subject) => *subject,
                Node::Built(built) => {
                    let fields = || built.fields.iter().map(|(field, node)| (field, self.follow(*node)));
                    if let Some((_, unnamed)) = fields().find(|(_, node)| !named.contains_key(node)) {
                        pending.push(unnamed);
                        continue;
                    }
                    let fields = fields().map(|(field, node)| (field.clone(), named[&node])).collect();
                    subjects.name(Subject::Built(built.tag.clone(), spelling(built.source), fields))
                }
                _ => subjects.name(Subject::Hole(holes.iter().position(|&hole| hole == id)?)),
            };
            named.insert(id, subject);
            pending.pop();
        }
        named.get(&self.follow(term)).copied()
    }
}
