//! Lowering goals.

use proc_macro2::Ident;

use super::Lowerer;
use crate::ir::{Body, Header, Need, Op, Pattern, Rule, Scalar, Target, Usage};
use crate::syntax::hygiene::is_same_variable;
use crate::syntax::rust_block::{FreeNames, free_names};
use crate::syntax::{Call, Goal, GoalKind, Kind, Node, RustBlock, Term, TermKind, VarId};

fn patterns(vars: &[VarId]) -> Vec<Pattern> {
    vars.iter().copied().map(Pattern::Var).collect()
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn goals(&mut self, goals: &'a [Goal]) {
        goals.iter().for_each(|goal| self.goal(goal));
    }

    pub(super) fn goal(&mut self, goal: &'a Goal) {
        let node = Node::Goal(goal);
        self.pending.clear();
        match &goal.kind {
            GoalKind::And(goals) => self.goals(goals),
            GoalKind::Or(goals) if goals.is_empty() => self.ops.push(Op::Fail),
            GoalKind::Or(goals) => self.branch(&self.clause.shared(node), |this, shared| {
                goals.iter().map(|goal| this.rule(shared, false, |this| this.goal(goal))).collect()
            }),
            GoalKind::If(..) => {
                self.branch(&self.clause.shared(node), |this, shared| this.conditional(Some(goal), shared))
            }
            GoalKind::Call(call) => {
                let args = call.args.iter().map(|arg| self.pattern(arg)).collect();
                self.call(node, call, args, false);
            }
            GoalKind::Unify(a, b) => {
                // A function is handed the other side as its result, the left one by preference.
                let rank = |term: &Term| (matches!(term.bare().kind, TermKind::Call(_)), term.bare().is_computed());
                let (source, target) = if rank(b) > rank(a) { (b, a) } else { (a, b) };
                let target = self.pattern(target);
                self.hand(source, target, false);
            }
            GoalKind::Differ(a, b) => {
                let (a, b) = (self.universal_pattern(a), self.universal_pattern(b));
                self.ops.push(Op::Differ(a, b));
            }
            GoalKind::Compare(comparison, a, b, _) => {
                let (operands, site) = ([self.pattern(a), self.pattern(b)], self.site(node, [a, b]));
                self.ops.push(Op::Compare(*comparison, operands, site));
            }
            GoalKind::Range { element, start, end, inclusive, slot } => {
                let (element, first) = (self.pattern(element), self.pattern(start));
                let last = end.as_ref().map_or_else(|| first.clone(), |end| self.pattern(end));
                let inclusive = if end.is_some() { Scalar::Bool(*inclusive) } else { Scalar::Nil };
                let rest =
                    [inclusive, Scalar::Numeric(*slot), Scalar::Site(self.site(node, [start].into_iter().chain(end)))];
                self.call_when_known(
                    node,
                    Target::Builtin("RANGE"),
                    [element, first, last].into_iter().chain(rest.map(Pattern::Scalar)).collect(),
                );
            }
            GoalKind::In(element, Term { kind: TermKind::Rust(block), .. }) => {
                let element = self.pattern(element);
                // A lender must own all that its block names, and a query has only one of each Rust variable.
                let is_read = |name: &Ident| block.reads.iter().any(|(var, _)| is_same_variable(&var.name, name));
                let FreeNames { certain, doubtful } = free_names(&block.group);
                let captures = self.owner.declaration.is_none() && !certain.iter().chain(&doubtful).all(is_read);
                let usage = if block.reads.is_empty() || captures { Usage::Items } else { Usage::LentItems };
                self.rust(node, block, usage, Some(element));
            }
            GoalKind::In(element, list) => {
                let args = vec![
                    self.pattern(element),
                    self.pattern(list),
                    Pattern::Scalar(Scalar::Site(self.site(node, [list]))),
                ];
                self.call_when_known(node, Target::Builtin("ELEMENTS"), args);
            }
            GoalKind::Rust(block) => self.rust(node, block, Usage::Test, None),
            GoalKind::Once(inner) => self.once(std::slice::from_ref(inner)),
            GoalKind::Not(inner) => self.negation(node, inner),
            GoalKind::Refute(inner) => self.refutation(node, inner),
            GoalKind::Assume(fact, body) => self.assumption(node, fact, body),
            // `check` leaves no cut here, and `grammar` no tokens.
            GoalKind::Cut | GoalKind::Tokens(_) => {}
        }
    }

    /// Calls a new helper with these rules.
    pub(super) fn branch(&mut self, shared: &[VarId], rules: impl FnOnce(&mut Self, &[VarId]) -> Vec<Rule>) {
        let id = self.helper(shared.len(), 0, |this| Body::Rules(rules(this, shared)));
        self.call_helper(id, shared);
    }

    /// A rule that commits to the first answer of `condition`, and goes on as `then` writes.
    pub(super) fn committing(&mut self, shared: &[VarId], condition: &'a [Goal], then: impl FnOnce(&mut Self)) -> Rule {
        self.rule(shared, true, |this| {
            this.goals(condition);
            this.ops.push(Op::Commit);
            then(this);
        })
    }

    fn conditional(&mut self, mut next: Option<&'a Goal>, shared: &[VarId]) -> Vec<Rule> {
        let mut rules = Vec::new();
        while let Some(GoalKind::If(condition, then, otherwise)) = next.map(|goal| &goal.kind) {
            rules.push(self.committing(shared, condition.conjuncts(), |this| this.goal(then)));
            next = otherwise.as_deref();
        }
        rules.push(self.rule(shared, false, |this| next.into_iter().for_each(|goal| this.goal(goal))));
        rules
    }

    pub(super) fn once(&mut self, goals: &'a [Goal]) {
        let shared = self.clause.shared_by(&goals.iter().map(Node::Goal).collect::<Vec<_>>());
        self.branch(&shared, |this, shared| vec![this.committing(shared, goals, |_| {})]);
    }

    fn negation(&mut self, node: Node<'a>, inner: &'a Goal) {
        let shared = self.clause.shared(node);
        let site = self.site_of_vars(node, &shared);
        let id = self.helper(shared.len(), site, |this| {
            let proved = this.committing(&shared, inner.conjuncts(), |this| this.ops.push(Op::Fail));
            Body::Rules(vec![
                proved,
                this.rule(&shared, false, |this| this.ops.push(Op::Note("Negation", site, patterns(&shared)))),
            ])
        });
        self.unit.procs[id].wait = Some((Need::Closed, shared.len()));
        self.call_helper(id, &shared);
    }

    fn refutation(&mut self, node: Node<'a>, inner: &'a Goal) {
        let (shared, variables) = (self.clause.shared(node), self.temporary());
        let site = self.site_of_vars(node, &shared);
        let list_variables = || Op::Variables(variables, patterns(&shared));
        let id = self.helper(shared.len(), site, |this| {
            let gather = this.rule(&shared, true, |this| {
                this.ops.extend([Op::OpenBag, list_variables()]);
                this.goal(inner);
                this.ops.push(Op::call(Target::Builtin("WITNESS"), patterns(&[variables])));
            });
            let exclude = [
                Op::Note("Negation", site, patterns(&shared)),
                list_variables(),
                Op::call(Target::Builtin("REFUTED"), patterns(&[variables])),
            ];
            Body::Rules(vec![gather, this.rule(&shared, false, |this| this.ops.extend(exclude))])
        });
        self.call_helper(id, &shared);
    }

    pub(super) fn collection(&mut self, node: Node<'a>, template: &'a Term, goal: &'a Goal, result: Pattern) {
        let (shared, list) = (self.clause.shared(node), self.temporary());
        let (site, parameters) = (self.site_of_vars(node, &shared), [&shared[..], &[list]].concat());
        let id = self.helper(parameters.len(), site, |this| {
            let gather = this.rule(&parameters, true, |this| {
                this.ops.push(Op::OpenBag);
                this.goal(goal);
                let template = this.pattern(template);
                this.ops.push(Op::call(Target::Builtin("COLLECT"), vec![template]));
            });
            let finish = [
                Op::Note("Collection", site, patterns(&parameters)),
                Op::call(Target::Builtin("COLLECTED"), patterns(&[list])),
            ];
            Body::Rules(vec![gather, this.rule(&parameters, false, |this| this.ops.extend(finish))])
        });
        self.unit.procs[id].wait = Some((Need::Closed, shared.len()));
        self.ops.push(Op::call(Target::Proc(id), patterns(&shared).into_iter().chain([result]).collect()));
    }

    fn assumption(&mut self, node: Node<'a>, fact: &'a Call, body: &'a Goal) {
        let mut args: Vec<Pattern> = fact.args.iter().map(|arg| self.pattern(arg)).collect();
        let (values, shared) =
            (args.iter().map(|_| self.temporary()).collect::<Vec<_>>(), self.clause.shared(Node::Goal(body)));
        let (site, parameters) = (self.site(node, &fact.args), [&values[..], &shared].concat());
        let site_data = &mut self.unit.sites[site];
        let mut offset = site_data.text.find('(').map_or(0, |open| open + 1);
        for (index, input) in site_data.inputs.iter().enumerate() {
            site_data.holes.push((offset, index));
            offset += input.len() + ", ".len();
        }
        let id = self.helper(parameters.len(), site, |this| {
            let goals = this.helper(shared.len(), site, |this| {
                Body::Rules(vec![this.rule(&shared, false, |this| this.goal(body))])
            });
            let packed =
                |target, vars: &[VarId]| Pattern::Structure(Header::Closure(target, vars.len()), patterns(vars));
            let calls = vec![
                packed(Target::Item(fact.slot), &values),
                packed(Target::Equations(fact.slot), &[]),
                packed(Target::Proc(goals), &shared),
            ];
            let ops = [Op::Note("Assumption", site, patterns(&values)), Op::call(Target::Builtin("ASSUME"), calls)];
            Body::Rules(vec![this.rule(&parameters, false, |this| this.ops.extend(ops))])
        });
        self.unit.procs[id].wait = Some((Need::Ground, values.len()));
        args.extend(patterns(&shared));
        self.ops.push(Op::call(Target::Proc(id), args));
    }

    pub(super) fn rust(&mut self, node: Node<'a>, block: &'a RustBlock, usage: Usage, result: Option<Pattern>) {
        let reads: Vec<VarId> = block.reads.iter().map(|(var, _)| var.id).collect();
        let (site, args) =
            (self.site_of_vars(node, &reads), patterns(&reads).into_iter().chain(result).collect::<Vec<_>>());
        let id = self.helper(args.len(), site, |_| Body::Rust(block, usage));
        self.ops.push(Op::call(Target::Proc(id), args));
    }

    /// `needed` says that a function's value is needed now, even if it is lazy.
    pub(super) fn call(&mut self, node: Node<'a>, call: &'a Call, args: Vec<Pattern>, needed: bool) {
        let Some(callee) = &call.variable else {
            let target = self.target(call, needed);
            return self.call_when_known(node, target, args);
        };
        let site = self.site_of_vars(node, &[callee.id]);
        let target =
            Target::Value { candidates: self.owner.declaration.is_some_and(|declaration| !declaration.typed), site };
        let args: Vec<Pattern> = [Pattern::Var(callee.id)].into_iter().chain(args).collect();
        if self.pending.is_empty() {
            return self.ops.push(Op::call(target, args));
        }
        // Only code with a fixed place can be put off.
        let parameters: Vec<VarId> = args.iter().map(|_| self.temporary()).collect();
        let id = self.helper(args.len(), site, |this| {
            Body::Rules(vec![
                this.rule(&parameters, false, |this| this.ops.push(Op::call(target, patterns(&parameters)))),
            ])
        });
        self.call_when_known(node, Target::Proc(id), args);
    }

    fn target(&self, call: &Call, needed: bool) -> Target {
        let own = self
            .owner
            .declaration
            .filter(|declaration| self.owner.is_first && call.local_name() == Some(&declaration.name));
        if own.is_some_and(|own| !own.options.table && (own.kind != Kind::LazyFunction || needed)) {
            Target::Proc(0)
        } else if needed {
            Target::Equations(call.slot)
        } else {
            Target::Item(call.slot)
        }
    }

    fn call_when_known(&mut self, node: Node<'a>, target: Target, args: Vec<Pattern>) {
        let waits = (!self.pending.is_empty()).then(|| (self.pending.clone(), self.site(node, [])));
        self.ops.push(Op::Call { target, args, waits });
    }
}
