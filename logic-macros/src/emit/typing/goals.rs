//! Checking goals.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::calls::Usage;
use super::{Checker, annotation};
use crate::emit::names;
use crate::syntax::{Goal, GoalKind, Node, Origin, Slot, Term, TermKind};

impl<'a> Checker<'a> {
    pub(super) fn goal(&mut self, goal: &'a Goal) {
        match &goal.kind {
            GoalKind::And(goals) | GoalKind::Or(goals) => goals.iter().for_each(|goal| self.goal(goal)),
            GoalKind::Not(inner) | GoalKind::Once(inner) | GoalKind::Refute(inner) => self.goal(inner),
            GoalKind::If(condition, then, otherwise) => {
                [condition, then].into_iter().chain(otherwise).for_each(|goal| self.goal(goal))
            }
            GoalKind::Call(call) => {
                let usage = if call.nonterminal { Usage::Nonterminal } else { Usage::Goal };
                let parameters = self.callee(call, usage, goal.extent);
                // The input comes first, since it fixes the token type of a generic nonterminal.
                let written = call.written_args().len();
                self.arguments(&call.args[written..], &parameters[written..]);
                self.arguments(&call.args[..written], &parameters);
            }
            GoalKind::Assume(fact, body) => {
                let parameters = self.callee(fact, Usage::Assumption, goal.extent);
                self.arguments(&fact.args, &parameters);
                self.goal(body);
            }
            GoalKind::Unify(a, b) | GoalKind::Differ(a, b) => drop(self.alike(a, b)),
            GoalKind::Compare(_, a, b, slot) => {
                let common = self.alike(a, b);
                if !is_scalar(a) && !is_scalar(b) {
                    self.learn_order(&common, *slot);
                }
            }
            GoalKind::Range { element, start, end, is_domain, slot, .. } => {
                let common = self.common();
                self.scalars(
                    &[element, start].into_iter().chain(end).collect::<Vec<_>>(),
                    &common,
                    if *is_domain { "Whole" } else { "Discrete" },
                    *slot,
                    goal.extent,
                );
            }
            GoalKind::In(element, container) if self.is_new_variable(container) && !self.stands_by_list(container) => {
                self.memberships.push((element, container));
            }
            GoalKind::In(element, container) => self.membership(element, container),
            GoalKind::Rust(block) => self.block(block, None),
            GoalKind::Cut | GoalKind::Tokens(_) => {}
        }
    }

    /// Tells the runtime how values of a type are ordered.
    pub(super) fn learn_order(&mut self, witness: &Ident, slot: Slot) {
        // A query's types may be inferred too late to be asked about, and its values have taught all there is.
        if self.typed && !self.in_query {
            self.tie(witness, slot);
            self.learn(slot, "learn_order");
        }
    }

    /// Checks that two terms have one type, and returns its witness.
    fn alike(&mut self, a: &'a Term, b: &'a Term) -> Ident {
        let common = self.common();
        self.terms([(a, common.clone()), (b, common.clone())]);
        common
    }

    /// Whether `term` is a variable that only a later goal can give a type.
    pub(super) fn is_new_variable(&self, term: &Term) -> bool {
        let TermKind::Var(var) = &term.kind else { return false };
        let is_logical = matches!(self.clause.variables[var.id].origin, Origin::Named | Origin::QueryParameter);
        self.typed && is_logical && !self.checked.contains(&var.id)
    }

    /// Whether some goal has this variable beside a list that is written out. The element's type may
    /// be what says how to read that, as in `x in xs, xs == [1, "a"]` for a `Term`.
    fn stands_by_list(&self, variable: &Term) -> bool {
        let id = variable.as_var().map(|var| var.id);
        let is_it = |part: &Node<'_>| matches!(part, Node::Term(term) if term.as_var().map(|var| var.id) == id);
        let is_list = |part: &Node<'_>| matches!(part, Node::Term(Term { kind: TermKind::List(..), .. }));
        let goals = self
            .clause
            .nodes()
            .filter(|node| matches!(node, Node::Goal(Goal { kind: GoalKind::Unify(..) | GoalKind::Call(_), .. })));
        goals.map(Node::children).any(|parts| parts.iter().any(is_it) && parts.iter().any(is_list))
    }

    /// `element in container`. What is not known to be a set or a map is a list.
    pub(super) fn membership(&mut self, element: &'a Term, container: &'a Term) {
        let common = self.common();
        let found = match &container.kind {
            TermKind::Rust(block) => {
                self.term(element, &common);
                return self.block(block, Some(&common));
            }
            _ if !self.typed => return self.terms([(element, common.clone()), (container, common)]),
            TermKind::Call(call) => {
                let parameters = self.callee(call, Usage::Value, container.extent);
                let (result, goes_first) = (&parameters[call.args.len()], self.rank(element) <= self.rank(container));
                goes_first.then(|| self.term(element, &common));
                let natural = self.local(quote!(#result.or_fresh(loop {})));
                let expected = self.local(quote!(#common.meet(#natural).container()));
                self.meet(&expected, &natural, container.extent);
                self.type_facts(container, &expected);
                self.arguments(&call.args, &parameters);
                (!goes_first).then(|| self.term(element, &common));
                return;
            }
            _ => self.own_type(container),
        };
        let expected = self.local(match found {
            Some(found) => quote!(#common.meet(#found).container()),
            None => quote!(__rt::list(#common)),
        });
        self.terms([(element, common), (container, expected)]);
    }

    /// The witness of a term's type, if that can be had without checking the term.
    fn own_type(&self, term: &Term) -> Option<TokenStream> {
        match &term.kind {
            TermKind::Var(var) => match self.clause.variables[var.id].origin {
                Origin::Wildcard => None,
                Origin::Named | Origin::QueryParameter => Some(names::numbered("w", var.id).into_token_stream()),
                Origin::Captured(_) => Some(names::captured(var.id)).map(|value| quote!(__rt::type_of(#value))),
            },
            TermKind::Annotated(_, ty) => Some(annotation(ty)),
            TermKind::If(_, then, otherwise) => self.own_type(then).or_else(|| self.own_type(otherwise)),
            _ => None,
        }
    }
}

fn is_scalar(term: &Term) -> bool {
    use TermKind::{Arithmetic, Char, Float, Integer, String};
    matches!(term.kind, Integer(..) | Float(..) | Char(_) | String(..) | Arithmetic(..))
}
