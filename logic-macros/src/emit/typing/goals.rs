//! Checking goals.

use quote::quote;

use super::Checker;
use super::calls::Usage;
use crate::ast::{Goal, GoalKind, TermKind};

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
            GoalKind::Unify(a, b) | GoalKind::Differ(a, b) | GoalKind::Compare(_, a, b) => {
                let common = self.common();
                self.terms([(a, common.clone()), (b, common)]);
            }
            GoalKind::Range { element, start, end, slot, .. } => {
                let common = self.common();
                self.scalars(
                    &[element, start].into_iter().chain(end).collect::<Vec<_>>(),
                    &common,
                    "Discrete",
                    *slot,
                    goal.extent,
                );
            }
            GoalKind::In(element, list) => {
                let common = self.common();
                if let TermKind::Rust(block) = &list.kind {
                    self.term(element, &common);
                    return self.block(block, Some(&common));
                }
                let lists = if self.typed { self.local(quote!(__rt::list(#common))) } else { common.clone() };
                self.terms([(element, common), (list, lists)]);
            }
            GoalKind::Rust(block) => self.block(block, None),
            GoalKind::Cut | GoalKind::Tokens(_) => {}
        }
    }
}
