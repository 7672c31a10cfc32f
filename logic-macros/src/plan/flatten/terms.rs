//! Flattening terms to patterns, and what they compute to operations.

use super::Flattener;
use crate::hir::{Functor, Lambda, Literal, Rest, Term, TermKind};
use crate::plan::entry::{Role, SiteKind};
use crate::plan::flat::{Body, Op};
use crate::plan::pattern::{Header, Pattern, Scalar, Target};
use crate::syntax::{Node, Style, VarId};

impl<'a> Flattener<'a, '_> {
    fn patterns(&mut self, terms: &[Term<'a>]) -> Vec<Pattern> {
        terms.iter().map(|term| self.pattern(term)).collect()
    }

    pub(super) fn pattern(&mut self, term: &Term<'a>) -> Pattern {
        match &term.kind {
            TermKind::Var(id) => Pattern::Var(*id),
            TermKind::Universal => Pattern::Universal,
            TermKind::Literal(literal) => Pattern::Scalar(scalar(*literal)),
            TermKind::List(elements, tail) => Pattern::List(self.patterns(elements), Box::new(self.pattern(tail))),
            TermKind::Structure(functor, fields) => structure(*functor, self.patterns(fields)),
            TermKind::Partial(call) => {
                let header = Header::Closure(Target::Item(call.source.slot), call.args.len());
                Pattern::Structure(header, self.patterns(&call.args))
            }
            TermKind::Lambda(lambda) => self.lambda(Node::Term(term.source), lambda),
            TermKind::Arithmetic(operator, args, slot) => {
                let (result, outer, left) = (self.temporary(), self.pending.len(), self.operand(&args[0]));
                let right = args.get(1).map_or_else(|| left.clone(), |right| self.operand(right));
                let site = self.site(Node::Term(term.source), args);
                self.ops.push(Op::Calculate {
                    operator: *operator,
                    slot: *slot,
                    operands: [left, right],
                    result,
                    site,
                });
                // Once this is known, so are its operands.
                self.pending.truncate(outer);
                self.pending.push(result);
                self.computed.insert(result, term.source);
                Pattern::Var(result)
            }
            TermKind::Computed(result, goals) => {
                // It waits for its own arguments only.
                let outer = std::mem::take(&mut self.pending);
                self.goals(goals);
                self.pending.extend(outer.into_iter().chain(term.is_awaited().then_some(*result)));
                self.computed.insert(*result, term.source);
                Pattern::Var(*result)
            }
        }
    }

    /// A term that only one operator or comparison reads. On domains, arithmetic there becomes part of that one constraint.
    pub(super) fn operand(&mut self, term: &Term<'a>) -> Pattern {
        let pattern = self.pattern(term);
        if let (TermKind::Arithmetic(..), Some(own)) = (&term.kind, self.unit.sites.last_mut()) {
            own.kind = SiteKind::Operand;
        }
        pattern
    }

    fn lambda(&mut self, node: Node<'a>, Lambda { parameters, body }: &Lambda<'a>) -> Pattern {
        let (in_query, mut captured) = (self.owner.declaration.is_none(), body.shared.clone());
        let site = self.site_of_vars(node, &captured);
        let mut fields: Vec<Pattern> = captured.iter().copied().map(Pattern::Var).collect();
        if in_query {
            captured.insert(0, self.temporary());
            fields.insert(0, Pattern::Scalar(Scalar::Identity));
        }
        let all: Vec<VarId> = [&captured[..], parameters].concat();
        let id = self
            .helper(all.len(), site, |this| Body::Rules(vec![this.rule(&all, false, |this| this.goals(&body.goals))]));
        self.unit.procs[id].entry.role = if in_query { Role::QueryLambda } else { Role::Lambda };
        Pattern::Structure(Header::Closure(Target::Proc(id), fields.len()), fields)
    }
}

fn scalar(literal: Literal<'_>) -> Scalar {
    match literal {
        Literal::Nil => Scalar::Nil,
        Literal::Unit => Scalar::Unit,
        Literal::Bool(value) => Scalar::Bool(value),
        Literal::Char(value) => Scalar::Char(value),
        Literal::Integer(value) => Scalar::Integer(value),
        Literal::Float(value, slot) => Scalar::Float(value, slot),
        Literal::String(text, slot) => Scalar::String(text.to_owned(), slot),
    }
}

fn structure(functor: Functor<'_>, mut fields: Vec<Pattern>) -> Pattern {
    let header = match functor {
        Functor::Tuple => Header::Tuple(fields.len()),
        Functor::Builtin(builtin) => Header::Builtin(builtin),
        Functor::Symbol(name) => {
            let (symbol, arity) = (Pattern::Scalar(Scalar::Symbol(name.to_owned())), fields.len());
            if arity == 0 {
                return symbol;
            }
            fields.insert(0, symbol);
            Header::Compound(name.to_owned(), arity)
        }
        Functor::Constructor(constructor, rest) => {
            let header = Header::Constructor(constructor.slot, constructor.variant().clone());
            if rest != Rest::None || constructor.style == Style::Named && !fields.is_empty() {
                return Pattern::Record {
                    header,
                    fields: constructor.members.iter().cloned().zip(fields).collect(),
                    rest,
                };
            }
            header
        }
    };
    if fields.is_empty() { Pattern::Scalar(Scalar::Key(header)) } else { Pattern::Structure(header, fields) }
}
