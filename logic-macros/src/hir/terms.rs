//! Lowering terms. What they compute by anything but arithmetic becomes goals.

use super::lower::Lowerer;
use super::{Arm, Call, Collection, Functor, GoalKind, Lambda, Literal, Rest, Term, TermKind, Yield};
use crate::syntax::{self, Node, Origin, TermKind as Written, VarId};

/// Computed terms, each with the variable that stands for it.
pub(super) type Postponed<'a> = Vec<(VarId, &'a syntax::Term)>;

/// What to do with the parts of a term that are computed.
enum Parts<'p, 'a> {
    InPlace,
    /// As `InPlace`, and `_` is any value.
    Universal,
    /// Leave variables in their place.
    Postpone(&'p mut Postponed<'a>),
}

fn variable(id: VarId, source: &syntax::Term) -> Term<'_> {
    Term { kind: TermKind::Var(id), source }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn term(&mut self, term: &'a syntax::Term) -> Term<'a> {
        self.convert(term, &mut Parts::InPlace)
    }

    pub(super) fn universal_term(&mut self, term: &'a syntax::Term) -> Term<'a> {
        self.convert(term, &mut Parts::Universal)
    }

    /// The constructors of a term, with variables for what it computes.
    pub(super) fn skeleton(&mut self, term: &'a syntax::Term, postponed: &mut Postponed<'a>) -> Term<'a> {
        self.convert(term, &mut Parts::Postpone(postponed))
    }

    pub(super) fn compute(&mut self, postponed: Postponed<'a>) {
        for (var, term) in postponed {
            self.hand(Node::Term(term), term, variable(var, term), false);
        }
    }

    /// Makes `result` the value of `term`: constructors first, so that a function runs backwards.
    pub(super) fn produce(&mut self, term: &'a syntax::Term, result: VarId, is_needed: bool) {
        if term.bare().is_computed() {
            return self.hand(Node::Term(term), term, variable(result, term), is_needed);
        }
        let mut postponed = Vec::new();
        let skeleton = self.skeleton(term, &mut postponed);
        self.push(Node::Term(term), GoalKind::Unify(variable(result, term), skeleton));
        self.compute(postponed);
    }

    /// Unifies `term` with `result`, which a function is given as its last argument. `whole` says so.
    pub(super) fn hand(&mut self, whole: Node<'a>, term: &'a syntax::Term, result: Term<'a>, is_needed: bool) {
        let (term, node) = (term.bare(), Node::Term(term.bare()));
        let kind = match &term.kind {
            Written::Call(call) => {
                GoalKind::Call(Call { result: Some(Box::new(result)), is_needed, ..self.call(call) })
            }
            Written::Rust(block) => GoalKind::Rust(block, Yield::Value(result)),
            &Written::Collect(ref template, ref goal, aggregate) => {
                let (scope, template) = (self.scope(node, goal), self.term(template));
                GoalKind::Collect(Box::new(Collection { scope, template, aggregate, result }))
            }
            Written::If(..) => {
                let var = self.temporary();
                self.push(whole, GoalKind::Unify(variable(var, term), result));
                self.conditional_value(term, var, is_needed)
            }
            _ => {
                let value = self.term(term);
                return self.push(whole, GoalKind::Unify(value, result));
            }
        };
        self.push(node, kind);
    }

    fn conditional_value(&mut self, term: &'a syntax::Term, result: VarId, is_needed: bool) -> GoalKind<'a> {
        let (mut arms, mut next) = (Vec::new(), term);
        while let Written::If(condition, then, otherwise) = &next.kind {
            let condition = self.all(condition.conjuncts());
            arms.push(Arm { condition, then: self.conjunction(|this| this.produce(then, result, is_needed)) });
            next = otherwise;
        }
        let otherwise = self.conjunction(|this| this.produce(next, result, is_needed));
        GoalKind::If { shared: [self.clause.shared(Node::Term(term)), vec![result]].concat(), arms, otherwise }
    }

    fn convert(&mut self, source: &'a syntax::Term, parts: &mut Parts<'_, 'a>) -> Term<'a> {
        if let Parts::Postpone(postponed) = parts
            && source.is_computed()
        {
            let var = self.temporary();
            postponed.push((var, source));
            return variable(var, source);
        }
        let is_universal = matches!(parts, Parts::Universal);
        let mut all = |this: &mut Self, terms: &'a [syntax::Term]| -> Vec<Term<'a>> {
            terms.iter().map(|term| this.convert(term, parts)).collect()
        };
        let kind = match &source.kind {
            Written::Annotated(inner, _) => return self.convert(inner, parts),
            Written::Var(var) if is_universal && self.clause.variables[var.id].origin == Origin::Wildcard => {
                TermKind::Universal
            }
            Written::Var(var) => TermKind::Var(var.id),
            Written::Integer(value, _) => TermKind::Literal(Literal::Integer(*value)),
            Written::Float(value, _, slot) => TermKind::Literal(Literal::Float(*value, *slot)),
            Written::Char(value) => TermKind::Literal(Literal::Char(*value)),
            Written::Bool(value) => TermKind::Literal(Literal::Bool(*value)),
            Written::String(text, slot) => TermKind::Literal(Literal::String(text, *slot)),
            Written::List(elements, tail) => {
                let (elements, nil) = (all(self, elements), Term { kind: TermKind::Literal(Literal::Nil), source });
                let tail = tail.as_deref().map_or(nil, |tail| self.convert(tail, parts));
                if elements.is_empty() {
                    return tail;
                }
                TermKind::List(elements, Box::new(tail))
            }
            Written::Tuple(elements) if elements.is_empty() => TermKind::Literal(Literal::Unit),
            Written::Tuple(elements) => TermKind::Structure(Functor::Tuple, all(self, elements)),
            Written::Builtin(builtin, args) => TermKind::Structure(Functor::Builtin(*builtin), all(self, args)),
            Written::Symbol(name, args) => TermKind::Structure(Functor::Symbol(name), all(self, args)),
            Written::Constructor(constructor) => {
                let rest = match (constructor.open, is_universal) {
                    (false, _) => Rest::None,
                    (true, false) => Rest::Fresh,
                    (true, true) => Rest::Universal,
                };
                TermKind::Structure(Functor::Constructor(constructor, rest), all(self, &constructor.fields))
            }
            Written::Partial(call) => {
                let args = all(self, &call.args);
                TermKind::Partial(Call {
                    source: call,
                    callee: self.callee(call),
                    args,
                    result: None,
                    is_needed: false,
                })
            }
            Written::Lambda(parameters, body) => TermKind::Lambda(Lambda {
                parameters: parameters.iter().filter_map(syntax::Term::as_var).map(|var| var.id).collect(),
                body: self.scope(Node::Term(source), body),
            }),
            Written::Arithmetic(operator, operands, slot) => {
                TermKind::Arithmetic(*operator, operands.iter().map(|operand| self.term(operand)).collect(), *slot)
            }
            Written::Rust(_) | Written::Collect(..) | Written::Call(_) | Written::If(..) => {
                let var = self.temporary();
                let goals =
                    self.conjunction(|this| this.hand(Node::Term(source), source, variable(var, source), false));
                TermKind::Computed(var, goals)
            }
        };
        Term { kind, source }
    }
}
