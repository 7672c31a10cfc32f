//! Unification and comparison: what they make ground, and which tests they are.

use std::collections::HashSet;

use super::Walker;
use crate::analysis::modes::claim::Premise;
use crate::analysis::modes::formula::{Accepts, Interval, Test, order, reversed};
use crate::analysis::modes::store::{Built, Node, NodeId, spelling};
use crate::analysis::modes::subject::{Field, Subject, SubjectId, Tag};
use crate::syntax::{self};

/// Whether two terms that are written out have the same constructor. `None` if only their types can tell.
fn have_one_constructor(a: &Built<'_>, b: &Built<'_>) -> Option<bool> {
    let has_field =
        |built: &Built<'_>, field: &Field| *field != Field::Others && built.fields.iter().any(|(own, _)| own == field);
    match (&a.tag, &b.tag) {
        (Tag::Closure(_), _) | (_, Tag::Closure(_)) => None,
        (Tag::Text(_), Tag::Nil | Tag::Cons) | (Tag::Nil | Tag::Cons, Tag::Text(_)) => None,
        (Tag::Variant(_), Tag::Variant(_)) => {
            let have_same_fields =
                a.fields.len() == b.fields.len() && a.fields.iter().all(|(field, _)| has_field(b, field));
            (have_same_fields && spelling(a.source) == spelling(b.source)).then_some(true)
        }
        (first, second) => Some(first == second),
    }
}

impl<'a> Walker<'_, 'a> {
    pub(super) fn unify(&mut self, a: NodeId, b: NodeId) {
        let (mut pending, mut seen) = (vec![(a, b)], HashSet::new());
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.path.store.follow(a), self.path.store.follow(b));
            if a == b || !seen.insert((a, b)) {
                continue;
            }
            let parts = match (self.path.store.get(a).clone(), self.path.store.get(b).clone()) {
                (_, Node::Fresh) => self.bind(b, a),
                (Node::Fresh, _) => self.bind(a, b),
                (_, Node::Reserved | Node::Unknown) => self.bind_unknown(b, a),
                (Node::Reserved | Node::Unknown, _) => self.bind_unknown(a, b),
                (Node::Ground(subject), Node::Built(built)) | (Node::Built(built), Node::Ground(subject)) => {
                    self.take_apart(subject, &built)
                }
                (Node::Built(first), Node::Built(second)) => self.unify_built([a, b], &first, &second),
                _ => {
                    self.compare([a, b], order::EQUAL, None);
                    Vec::new()
                }
            };
            pending.extend(parts.into_iter().rev());
        }
    }

    fn bind(&mut self, var: NodeId, value: NodeId) -> Vec<(NodeId, NodeId)> {
        if self.path.store.leaves(&[value]).contains(&var) {
            self.fail();
        } else {
            self.path.store.set(var, Node::Link(value));
        }
        Vec::new()
    }

    fn bind_unknown(&mut self, var: NodeId, value: NodeId) -> Vec<(NodeId, NodeId)> {
        self.may_fail();
        self.path.store.blur(&[value]);
        self.bind(var, value)
    }

    /// Tests a ground value for a constructor, and gives the pairs of their fields.
    fn take_apart(&mut self, whole: SubjectId, Built { tag, fields, source }: &Built<'a>) -> Vec<(NodeId, NodeId)> {
        self.rely_on(whole);
        let is_spelt_as_before = |test: &Test<'_>| test.term.map(spelling) == Some(spelling(source));
        let is_text = matches!(tag, Tag::Text(_)) && self.declaration.typed;
        let subject = if is_text { self.subjects.name(Subject::AsText(whole)) } else { whole };
        // Two types may have variants of one name.
        let is_named = !matches!(tag, Tag::Closure(_)) && self.tests.first(subject, tag).is_none_or(is_spelt_as_before);
        if is_named {
            self.test(subject, Accepts::Tag(tag.clone()), Some(source));
        } else {
            self.may_fail();
        }
        let pair = |(field, node): &(Field, NodeId)| {
            let part = if is_named && *field != Field::Others {
                self.subjects.name(Subject::Part(whole, tag.clone(), field.clone()))
            } else {
                self.subjects.unique()
            };
            (self.path.store.add(Node::Ground(part)), *node)
        };
        fields.iter().map(pair).collect()
    }

    fn unify_built(&mut self, nodes: [NodeId; 2], a: &Built<'a>, b: &Built<'a>) -> Vec<(NodeId, NodeId)> {
        match have_one_constructor(a, b) {
            Some(true) => {
                let other = |field: &Field| b.fields.iter().find(|(own, _)| own == field).map(|&(_, node)| node);
                return a.fields.iter().filter_map(|(field, node)| Some((*node, other(field)?))).collect();
            }
            Some(false) => self.fail(),
            None => {
                self.may_fail();
                match nodes.into_iter().find_map(|node| self.ground(node)) {
                    Some(_) => self.make_ground(&nodes, &[]),
                    None => self.path.store.blur(&nodes),
                }
            }
        }
        Vec::new()
    }

    /// Gives all the variables in `terms` ground values of which nothing else is known, if the premises hold.
    pub(super) fn make_ground(&mut self, terms: &[NodeId], premises: &[Premise<'a>]) {
        for leaf in self.path.store.leaves(terms) {
            let subject = self.subjects.unique();
            self.subjects.rest_on(subject, premises);
            self.path.store.set(leaf, Node::Ground(subject));
        }
    }

    /// Tests that two ground terms compare in one of these ways. `term` has their type.
    pub(super) fn compare(&mut self, [a, b]: [NodeId; 2], orders: u8, term: Option<&'a syntax::Term>) {
        let (Some(left), Some(right)) = (self.ground(a), self.ground(b)) else { return self.may_fail() };
        let literal = |node: NodeId| match self.path.store.get(node) {
            Node::Built(built) => Interval::of(&built.tag).map(|value| (value, built.source)),
            _ => None,
        };
        match (literal(a), literal(b)) {
            _ if left == right && orders == order::EQUAL => {}
            (Some((first, _)), Some((second, _))) if first.is_char == second.is_char => {
                let accepted = second.around(orders);
                if !(accepted.least..=accepted.greatest).contains(&first.least) {
                    self.fail();
                }
            }
            (_, Some((value, source))) => {
                self.test(left, Accepts::Interval(value.around(orders)), Some(source));
            }
            (Some((value, source)), _) => {
                self.test(right, Accepts::Interval(value.around(reversed(orders))), Some(source));
            }
            (None, None) => {
                let subject = self.subjects.name(Subject::Order(left.min(right), left.max(right)));
                self.test(subject, Accepts::Orders(if left <= right { orders } else { reversed(orders) }), term);
            }
        }
    }
}
