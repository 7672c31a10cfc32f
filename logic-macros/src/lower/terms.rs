//! Lowering terms to patterns, and what they compute to goals.

use super::Lowerer;
use crate::ir::{Body, Header, Op, Pattern, Rest, Role, Scalar, Target, Usage};
use crate::syntax::{Constructor, Goal, Node, Operator, Origin, Style, Term, TermKind, VarId};

/// Computed terms, each with the variable that stands for it.
pub(super) type Computed<'a> = Vec<(VarId, &'a Term)>;

/// What to do with the parts of a term.
enum Mode<'c, 'a> {
    /// Compute them now.
    Evaluate,
    /// As `Evaluate`, and `_` is any value.
    Universal,
    /// Leave variables in their place.
    Postpone(&'c mut Computed<'a>),
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn pattern(&mut self, term: &'a Term) -> Pattern {
        self.convert(term, &mut Mode::Evaluate)
    }

    pub(super) fn universal_pattern(&mut self, term: &'a Term) -> Pattern {
        self.convert(term, &mut Mode::Universal)
    }

    /// The constructors of a term, with variables for what it computes.
    pub(super) fn skeleton(&mut self, term: &'a Term, computed: &mut Computed<'a>) -> Pattern {
        self.convert(term, &mut Mode::Postpone(computed))
    }

    pub(super) fn compute(&mut self, computed: Computed<'a>) {
        for (var, term) in computed {
            self.pending.clear();
            self.hand(term, Pattern::Var(var), false);
        }
    }

    /// Makes `result` the value of `term`: constructors first, so that a function runs backwards.
    pub(super) fn produce(&mut self, term: &'a Term, result: VarId, needed: bool) {
        self.pending.clear();
        if term.bare().is_computed() {
            return self.hand(term, Pattern::Var(result), needed);
        }
        let mut computed = Vec::new();
        let skeleton = self.skeleton(term, &mut computed);
        self.ops.push(Op::Unify(Pattern::Var(result), skeleton));
        self.compute(computed);
    }

    /// Unifies `term` with `result`, which a function is given as its last argument.
    pub(super) fn hand(&mut self, term: &'a Term, result: Pattern, needed: bool) {
        let (term, node) = (term.bare(), Node::Term(term.bare()));
        match &term.kind {
            TermKind::Call(call) => {
                let args = call.args.iter().map(|arg| self.pattern(arg)).chain([result]).collect();
                self.call(node, call, args, needed);
            }
            TermKind::Rust(block) => self.rust(node, block, Usage::Value, Some(result)),
            TermKind::Collect(template, goal) => self.collection(node, template, goal, result),
            TermKind::If(..) => {
                let var = self.temporary();
                self.ops.push(Op::Unify(Pattern::Var(var), result));
                self.branch(&[self.clause.shared(node), vec![var]].concat(), |this, shared| {
                    let (mut rules, mut next) = (Vec::new(), term);
                    while let TermKind::If(condition, then, otherwise) = &next.kind {
                        rules.push(
                            this.committing(shared, condition.conjuncts(), |this| this.produce(then, var, needed)),
                        );
                        next = otherwise;
                    }
                    rules.push(this.rule(shared, false, |this| this.produce(next, var, needed)));
                    rules
                });
            }
            _ => {
                let value = self.pattern(term);
                self.ops.push(Op::Unify(value, result));
            }
        }
    }

    fn convert(&mut self, term: &'a Term, mode: &mut Mode<'_, 'a>) -> Pattern {
        if term.is_computed() {
            let var = self.temporary();
            match mode {
                Mode::Postpone(computed) => computed.push((var, term)),
                Mode::Evaluate | Mode::Universal => self.evaluate(term, var),
            }
            return Pattern::Var(var);
        }
        let is_universal = matches!(mode, Mode::Universal);
        let mut all =
            |this: &mut Self, terms: &'a [Term]| terms.iter().map(|term| this.convert(term, mode)).collect::<Vec<_>>();
        let structure = |header, fields: Vec<Pattern>| {
            if fields.is_empty() { Pattern::Scalar(Scalar::Key(header)) } else { Pattern::Structure(header, fields) }
        };
        match &term.kind {
            TermKind::Var(var) if is_universal && self.clause.variables[var.id].origin == Origin::Wildcard => {
                Pattern::Universal
            }
            TermKind::Var(var) => Pattern::Var(var.id),
            TermKind::Integer(value, _) => Pattern::Scalar(Scalar::Integer(*value)),
            TermKind::Float(value, _, slot) => Pattern::Scalar(Scalar::Float(*value, *slot)),
            TermKind::Char(value) => Pattern::Scalar(Scalar::Char(*value)),
            TermKind::Bool(value) => Pattern::Scalar(Scalar::Bool(*value)),
            TermKind::String(text, slot) => Pattern::Scalar(Scalar::String(text.clone(), *slot)),
            TermKind::List(elements, tail) => {
                let elements = all(self, elements);
                let tail = tail.as_deref().map_or(Pattern::Scalar(Scalar::Nil), |tail| self.convert(tail, mode));
                if elements.is_empty() { tail } else { Pattern::List(elements, Box::new(tail)) }
            }
            TermKind::Tuple(elements) if elements.is_empty() => Pattern::Scalar(Scalar::Unit),
            TermKind::Tuple(elements) => Pattern::Structure(Header::Tuple(elements.len()), all(self, elements)),
            TermKind::Builtin(builtin, args) => structure(Header::Builtin(*builtin), all(self, args)),
            TermKind::Symbol(name, args) => {
                let symbol = Pattern::Scalar(Scalar::Symbol(name.clone()));
                if args.is_empty() {
                    symbol
                } else {
                    Pattern::Structure(
                        Header::Compound(name.clone(), args.len()),
                        [vec![symbol], all(self, args)].concat(),
                    )
                }
            }
            TermKind::Constructor(constructor @ Constructor { style, members, fields, open, slot, .. }) => {
                let (header, fields) = (Header::Constructor(*slot, constructor.variant().clone()), all(self, fields));
                let rest = if !open {
                    Rest::None
                } else if is_universal {
                    Rest::Universal
                } else {
                    Rest::Fresh
                };
                if rest == Rest::None && (*style != Style::Named || fields.is_empty()) {
                    return structure(header, fields);
                }
                Pattern::Record { header, fields: members.iter().cloned().zip(fields).collect(), rest }
            }
            TermKind::Partial(call) => {
                Pattern::Structure(Header::Closure(Target::Item(call.slot), call.args.len()), all(self, &call.args))
            }
            TermKind::Lambda(parameters, body) => self.lambda(Node::Term(term), parameters, body),
            TermKind::Annotated(inner, _) => self.convert(inner, mode),
            TermKind::Arithmetic(..)
            | TermKind::Rust(_)
            | TermKind::Collect(..)
            | TermKind::Call(_)
            | TermKind::If(..) => {
                unreachable!("computed terms are dealt with above")
            }
        }
    }

    /// Sets the new variable `var` to the value of a computed term.
    fn evaluate(&mut self, term: &'a Term, var: VarId) {
        if let TermKind::Arithmetic(operator, args, slot) = &term.kind {
            let (outer, left) = (self.pending.len(), self.pattern(&args[0]));
            let operands = [left.clone(), if *operator == Operator::Neg { left } else { self.pattern(&args[1]) }];
            let site = self.site(Node::Term(term), args);
            self.ops.push(Op::Calculate { operator: *operator, slot: *slot, operands, result: var, site });
            // Once this is known, so are its operands.
            self.pending.truncate(outer);
        } else {
            // It waits for its own arguments only.
            let outer = std::mem::take(&mut self.pending);
            self.hand(term, Pattern::Var(var), false);
            self.pending.extend(outer);
        }
        // A function may rightly leave its result unbound.
        if !matches!(term.kind, TermKind::Call(_) | TermKind::If(..)) {
            self.pending.push(var);
        }
    }

    fn lambda(&mut self, node: Node<'a>, parameters: &'a [Term], body: &'a Goal) -> Pattern {
        let (in_query, mut captured) = (self.owner.declaration.is_none(), self.clause.shared(node));
        let site = self.site_of_vars(node, &captured);
        let mut fields: Vec<Pattern> = captured.iter().copied().map(Pattern::Var).collect();
        if in_query {
            captured.insert(0, self.temporary());
            fields.insert(0, Pattern::Scalar(Scalar::Identity));
        }
        let all: Vec<VarId> =
            captured.into_iter().chain(parameters.iter().filter_map(Term::as_var).map(|var| var.id)).collect();
        let id = self.helper(all.len(), site, |this| Body::Rules(vec![this.rule(&all, false, |this| this.goal(body))]));
        self.unit.procs[id].role = if in_query { Role::QueryLambda } else { Role::Lambda };
        Pattern::Structure(Header::Closure(Target::Proc(id), fields.len()), fields)
    }
}
