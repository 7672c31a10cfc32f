//! The nodes for terms.

use syn::ext::IdentExt;

use super::Walker;
use super::waiting::Action;
use crate::analysis::modes::inference::{Closure, Code};
use crate::analysis::modes::store::{Node, NodeId};
use crate::analysis::modes::subject::{Field, Tag};
use crate::hir::{Functor, Literal, Rest, Term, TermKind};
use crate::syntax::{self, Float, Integer};

fn positions(nodes: Vec<NodeId>) -> Vec<(Field, NodeId)> {
    (0..).map(Field::Position).zip(nodes).collect()
}

/// `None` for a literal that could be equal to one that is written differently.
fn tag(literal: Literal<'_>, source: &syntax::Term) -> Option<Tag> {
    Some(match literal {
        Literal::Nil => Tag::Nil,
        Literal::Unit => Tag::Tuple(0),
        Literal::Bool(value) => Tag::Bool(value),
        Literal::Char(value) => Tag::Char(value),
        Literal::String(text, _) => Tag::Text(text.to_owned()),
        // The ends of `i128` are left for intervals that have none.
        Literal::Integer(Integer { is_negative, magnitude }) => {
            let value = i128::try_from(magnitude).ok().filter(|&value| value < 1 << 126)?;
            Tag::Integer(if is_negative { -value } else { value })
        }
        Literal::Float(Float { single, double }, _) => {
            let has_suffix =
                matches!(&source.kind, syntax::TermKind::Float(_, number, _) if !number.literal.suffix().is_empty());
            let is_exact = single.to_string().parse() == Ok(double);
            (is_exact && !has_suffix).then_some(Tag::Float((double + 0.0).to_bits()))?
        }
    })
}

impl<'a> Walker<'_, 'a> {
    pub(super) fn terms(&mut self, terms: &'a [Term<'a>], awaited: &mut Vec<NodeId>) -> Vec<NodeId> {
        terms.iter().map(|term| self.term(term, awaited)).collect()
    }

    /// Computes a term. The values that are not there yet, and that a call would wait for, are added to `awaited`.
    pub(super) fn term(&mut self, term: &'a Term<'a>, awaited: &mut Vec<NodeId>) -> NodeId {
        let source = term.source;
        let (tag, fields) = match &term.kind {
            TermKind::Var(id) => return *id,
            TermKind::Universal => return self.path.store.add(Node::Fresh),
            TermKind::Literal(literal) => match tag(*literal, source).filter(|tag| !self.may_be_retyped(tag)) {
                Some(tag) => (tag, Vec::new()),
                None => return self.path.store.add(Node::Ground(self.subjects.unique())),
            },
            TermKind::List(elements, tail) => {
                let (elements, tail) = (self.terms(elements, awaited), self.term(tail, awaited));
                let cell = |tail, head| self.path.store.build(Tag::Cons, positions(vec![head, tail]), source);
                return elements.into_iter().rfold(tail, cell);
            }
            TermKind::Structure(functor, fields) => {
                let fields = self.terms(fields, awaited);
                self.structure(*functor, fields)
            }
            TermKind::Partial(call) => {
                let id = self.inference.closure_id(Closure { source, code: Code::Partial(call) });
                (Tag::Closure(id), positions(self.terms(&call.args, awaited)))
            }
            TermKind::Lambda(lambda) => {
                let id =
                    self.inference.closure_id(Closure { source, code: Code::Lambda(lambda, self.clause, self.owner) });
                (Tag::Closure(id), positions(lambda.body.shared.clone()))
            }
            TermKind::Arithmetic(operator, operands, _) => {
                let (operands, result) = (self.terms(operands, &mut Vec::new()), self.path.store.add(Node::Fresh));
                if !self.post(syntax::Node::Term(source), operands, Action::Calculate(*operator, result)) {
                    awaited.push(result);
                }
                return result;
            }
            TermKind::Computed(result, goals) => {
                let (context, before) = (self.context, self.path.waiting.len());
                goals.iter().for_each(|goal| self.goal(goal, awaited));
                awaited.extend((term.is_awaited() && self.path.waiting.len() > before).then_some(*result));
                self.context = context;
                return *result;
            }
        };
        self.path.store.build(tag, fields, source)
    }

    /// Whether an annotation may have made a literal a list of characters.
    fn may_be_retyped(&self, tag: &Tag) -> bool {
        self.is_annotated && matches!(tag, Tag::Text(_))
    }

    fn structure(&mut self, functor: Functor<'a>, fields: Vec<NodeId>) -> (Tag, Vec<(Field, NodeId)>) {
        match functor {
            Functor::Tuple => (Tag::Tuple(fields.len()), positions(fields)),
            Functor::Builtin(builtin) => (Tag::Builtin(builtin), positions(fields)),
            Functor::Symbol(name) => (Tag::Symbol(name.to_owned(), fields.len()), positions(fields)),
            Functor::Constructor(constructor, rest) => {
                let others = (rest != Rest::None).then(|| (Field::Others, self.path.store.add(Node::Fresh)));
                let fields = constructor.members.iter().map(Field::of).zip(fields).chain(others);
                (Tag::Variant(constructor.variant().unraw().to_string()), fields.collect())
            }
        }
    }
}
