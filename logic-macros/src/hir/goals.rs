//! Lowering goals.

use super::lower::Lowerer;
use super::{Arm, Call, Callee, Goal, GoalKind, Range, Scope, Term, Yield};
use crate::syntax::{self, GoalKind as Written, Node, TermKind};

impl<'a> Lowerer<'a, '_> {
    /// A conjunction of its own.
    pub(super) fn all(&mut self, goals: &'a [syntax::Goal]) -> Vec<Goal<'a>> {
        self.conjunction(|this| goals.iter().for_each(|goal| this.goal(goal)))
    }

    /// `goal`, with the variables that `owner` shares.
    pub(super) fn scope(&mut self, owner: Node<'a>, goal: &'a syntax::Goal) -> Scope<'a> {
        Scope { shared: self.clause.shared(owner), goals: self.all(goal.conjuncts()) }
    }

    pub(super) fn goal(&mut self, goal: &'a syntax::Goal) {
        let node = Node::Goal(goal);
        let kind = match &goal.kind {
            Written::And(goals) => return goals.iter().for_each(|goal| self.goal(goal)),
            Written::Unify(a, b) => return self.unification(node, a, b),
            Written::Or(goals) if goals.is_empty() => GoalKind::Fail,
            Written::Or(goals) => GoalKind::Or {
                shared: self.clause.shared(node),
                branches: goals.iter().map(|goal| self.all(goal.conjuncts())).collect(),
            },
            Written::If(..) => self.conditional(goal),
            Written::Call(call) => GoalKind::Call(self.call(call)),
            Written::Differ(a, b) => GoalKind::Differ(self.universal_term(a), self.universal_term(b)),
            Written::Compare(comparison, a, b, _) => GoalKind::Compare(*comparison, [self.term(a), self.term(b)]),
            Written::Range { element, start, end, inclusive, is_domain, slot } => GoalKind::Range(Box::new(Range {
                element: self.term(element),
                start: self.term(start),
                end: end.as_ref().map(|end| self.term(end)),
                is_inclusive: *inclusive,
                is_domain: *is_domain,
                slot: *slot,
            })),
            Written::In(element, syntax::Term { kind: TermKind::Rust(block), .. }) => {
                GoalKind::Rust(block, Yield::Items(self.term(element)))
            }
            Written::In(element, container) => GoalKind::In(self.term(element), self.term(container)),
            Written::Rust(block) => GoalKind::Rust(block, Yield::Test),
            Written::Once(inner) => GoalKind::Once(self.scope(node, inner)),
            Written::Not(inner) => GoalKind::Not(self.scope(node, inner)),
            Written::Refute(inner) => GoalKind::Refute(self.scope(node, inner)),
            Written::Assume(fact, body) => GoalKind::Assume(self.call(fact), self.scope(Node::Goal(body), body)),
            // The checks leave no cut here, and `grammar` no tokens.
            Written::Cut | Written::Tokens(_) => return,
        };
        self.push(node, kind);
    }

    /// A function is handed the other side as its result, the left one by preference.
    fn unification(&mut self, node: Node<'a>, a: &'a syntax::Term, b: &'a syntax::Term) {
        let rank = |term: &syntax::Term| (matches!(term.bare().kind, TermKind::Call(_)), term.bare().is_computed());
        let (source, target) = if rank(b) > rank(a) { (b, a) } else { (a, b) };
        let target = self.term(target);
        self.hand(node, source, target, false);
    }

    fn conditional(&mut self, goal: &'a syntax::Goal) -> GoalKind<'a> {
        let (mut arms, mut next) = (Vec::new(), Some(goal));
        while let Some(Written::If(condition, then, otherwise)) = next.map(|goal| &goal.kind) {
            arms.push(Arm { condition: self.all(condition.conjuncts()), then: self.all(then.conjuncts()) });
            next = otherwise.as_deref();
        }
        let otherwise = next.map(|goal| self.all(goal.conjuncts())).unwrap_or_default();
        GoalKind::If { shared: self.clause.shared(Node::Goal(goal)), arms, otherwise }
    }

    pub(super) fn call(&mut self, source: &'a syntax::Call) -> Call<'a> {
        let args: Vec<Term<'a>> = source.args.iter().map(|arg| self.term(arg)).collect();
        Call { source, callee: self.callee(source), args, result: None, is_needed: false }
    }

    pub(super) fn callee(&self, call: &syntax::Call) -> Callee {
        match (&call.variable, call.local_name().and_then(|name| self.names.get(name))) {
            (Some(var), _) => Callee::Variable(var.id),
            (None, Some(&procedure)) => Callee::Local(procedure),
            (None, None) => Callee::Outside,
        }
    }
}
