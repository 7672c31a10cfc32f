//! Flattening goals.

use proc_macro2::Ident;

use super::Flattener;
use crate::hir::{Call, Callee, Collection, Goal, GoalKind, Range, Scope, TermKind, Yield};
use crate::library;
use crate::plan::entry::{Need, SiteKind, Usage};
use crate::plan::flat::{Body, Op, Rule};
use crate::plan::pattern::{Header, Pattern, Scalar, Target};
use crate::plan::unit::Named;
use crate::syntax::hygiene::is_same_variable;
use crate::syntax::rust_block::{FreeNames, free_names};
use crate::syntax::{Aggregate, Kind, Node, RustBlock, VarId};

fn patterns(vars: &[VarId]) -> Vec<Pattern> {
    vars.iter().copied().map(Pattern::Var).collect()
}

impl<'a> Flattener<'a, '_> {
    pub(super) fn goals(&mut self, goals: &[Goal<'a>]) {
        goals.iter().for_each(|goal| self.goal(goal));
    }

    fn goal(&mut self, &Goal { ref kind, source: node }: &Goal<'a>) {
        self.pending.clear();
        match kind {
            GoalKind::Fail => {
                let site = self.site(node, []);
                self.ops.push(Op::Fail(Some(site)));
            }
            GoalKind::Unify(a, b) => {
                let is_equation = [a, b].iter().all(|side| matches!(side.kind, TermKind::Arithmetic(..)));
                let side = if is_equation { Self::operand } else { Self::pattern };
                let (b, a) = (side(self, b), side(self, a));
                let blame = self.blame(node, [&a, &b]);
                self.ops.push(Op::Unify(a, b, blame));
            }
            GoalKind::Differ(a, b) => {
                let (left, right, site) = (self.operand(a), self.operand(b), self.site(node, [a, b]));
                self.ops.push(Op::Differ(left, right, site));
            }
            GoalKind::Compare(comparison, [a, b]) => {
                let (operands, site) = ([self.operand(a), self.operand(b)], self.site(node, [a, b]));
                self.ops.push(Op::Compare(*comparison, operands, site));
            }
            GoalKind::Range(range) if range.is_domain => self.domain(node, range),
            GoalKind::Range(range) => self.range(node, range),
            GoalKind::In(element, container) => {
                let mut args = vec![self.pattern(element), self.pattern(container)];
                args.push(Pattern::Scalar(Scalar::Site(self.site(node, [container, element]))));
                self.call_when_known(node, Target::Builtin("ELEMENTS"), args);
            }
            GoalKind::Rust(block, given) => self.rust(node, block, given),
            GoalKind::Call(call) => self.call(node, call),
            GoalKind::Or { shared, branches } => self.branch(shared, |this| {
                branches.iter().map(|goals| this.rule(shared, false, |this| this.goals(goals))).collect()
            }),
            GoalKind::If { shared, arms, otherwise } => self.branch(shared, |this| {
                let arms = arms.iter().map(|arm| this.committing(shared, &arm.condition, |this| this.goals(&arm.then)));
                let mut rules: Vec<Rule> = arms.collect();
                rules.push(this.rule(shared, false, |this| this.goals(otherwise)));
                rules
            }),
            GoalKind::Once(Scope { shared, goals }) => {
                self.branch(shared, |this| vec![this.committing(shared, goals, |_| {})]);
            }
            GoalKind::Not(scope) => self.negation(node, scope),
            GoalKind::Refute(scope) => self.refutation(node, scope),
            GoalKind::Collect(collection) => self.collection(node, collection),
            GoalKind::Assume(fact, scope) => self.assumption(node, fact, scope),
        }
    }

    fn range(&mut self, node: Node<'a>, Range { element, start, end, is_inclusive, slot, .. }: &Range<'a>) {
        let (inputs, element, first) =
            ([start].into_iter().chain(end).chain([element]), self.pattern(element), self.pattern(start));
        let last = end.as_ref().map_or_else(|| first.clone(), |end| self.pattern(end));
        let inclusive = if end.is_some() { Scalar::Bool(*is_inclusive) } else { Scalar::Nil };
        let rest = [inclusive, Scalar::Numeric(*slot), Scalar::Site(self.site(node, inputs))];
        let args = [element, first, last].into_iter().chain(rest.map(Pattern::Scalar)).collect();
        self.call_when_known(node, Target::Builtin("RANGE"), args);
    }

    fn domain(&mut self, node: Node<'a>, Range { element, start, end, is_inclusive, .. }: &Range<'a>) {
        let mut args: Vec<Pattern> = [element, start].into_iter().chain(end).map(|term| self.pattern(term)).collect();
        let site = self.site(node, [start].into_iter().chain(end).chain([element]));
        args.extend([Scalar::Bool(*is_inclusive), Scalar::Site(site)].map(Pattern::Scalar));
        self.call_when_known(node, Target::Builtin("WITHIN"), args);
    }

    /// Calls a new helper with these rules.
    fn branch(&mut self, shared: &[VarId], rules: impl FnOnce(&mut Self) -> Vec<Rule>) {
        let id = self.goal_helper(shared.len(), 0, |this| Body::Rules(rules(this)));
        self.call_helper(id, shared);
    }

    /// A rule that commits to the first answer of `condition`, and goes on as `then` writes.
    fn committing(&mut self, shared: &[VarId], condition: &[Goal<'a>], then: impl FnOnce(&mut Self)) -> Rule {
        self.rule(shared, true, |this| {
            this.goals(condition);
            this.ops.push(Op::Commit);
            then(this);
        })
    }

    fn negation(&mut self, node: Node<'a>, Scope { shared, goals }: &Scope<'a>) {
        let site = self.site_of_vars(node, shared);
        self.unit.sites[site].kind = SiteKind::Negation;
        let id = self.goal_helper(shared.len(), site, |this| {
            let proved = this.committing(shared, goals, |this| this.ops.push(Op::Fail(None)));
            Body::Rules(vec![
                proved,
                this.rule(shared, false, |this| this.ops.push(Op::Note("Negation", site, patterns(shared)))),
            ])
        });
        self.unit.procs[id].entry.wait = Some((Need::Closed, shared.len()));
        self.call_helper(id, shared);
    }

    fn refutation(&mut self, node: Node<'a>, Scope { shared, goals }: &Scope<'a>) {
        let variables = self.temporary();
        let site = self.site_of_vars(node, shared);
        let list_variables = || Op::Variables(variables, patterns(shared));
        self.unit.sites[site].kind = SiteKind::Gathering;
        let id = self.goal_helper(shared.len(), site, |this| {
            let gather = this.rule(shared, true, |this| {
                this.ops.extend([Op::OpenBag, list_variables()]);
                this.goals(goals);
                this.ops.push(Op::call(Target::Builtin("WITNESS"), patterns(&[variables])));
            });
            let exclude = [
                Op::Note("Negation", site, patterns(shared)),
                list_variables(),
                Op::call(Target::Builtin("REFUTED"), patterns(&[variables])),
            ];
            Body::Rules(vec![gather, this.rule(shared, false, |this| this.ops.extend(exclude))])
        });
        self.call_helper(id, shared);
    }

    fn collection(&mut self, node: Node<'a>, Collection { scope, template, aggregate, result }: &Collection<'a>) {
        let (Scope { shared, goals }, result, list) = (scope, self.pattern(result), self.temporary());
        let (site, parameters) = (self.site_of_vars(node, shared), [&shared[..], &[list]].concat());
        let ([add, end], options) = match *aggregate {
            None => (["COLLECT", "COLLECTED"], Vec::new()),
            Some((aggregate, slot)) => {
                let numeric = if aggregate == Aggregate::Sum { Scalar::Numeric(slot) } else { Scalar::Nil };
                (["AGGREGATE", "AGGREGATED"], vec![Scalar::Aggregate(aggregate), numeric, Scalar::Site(site)])
            }
        };
        let call = |builtin, first: Pattern| {
            Op::call(
                Target::Builtin(builtin),
                [first].into_iter().chain(options.iter().cloned().map(Pattern::Scalar)).collect(),
            )
        };
        self.unit.sites[site].kind = SiteKind::Gathering;
        let id = self.goal_helper(parameters.len(), site, |this| {
            let gather = this.rule(&parameters, true, |this| {
                this.ops.push(Op::OpenBag);
                this.goals(goals);
                let template = this.pattern(template);
                this.ops.push(call(add, template));
            });
            let finish = [Op::Note("Collection", site, patterns(&parameters)), call(end, Pattern::Var(list))];
            Body::Rules(vec![gather, this.rule(&parameters, false, |this| this.ops.extend(finish))])
        });
        self.unit.procs[id].entry.wait = Some((Need::Closed, shared.len()));
        self.ops.push(Op::call(Target::Proc(id), patterns(shared).into_iter().chain([result]).collect()));
    }

    fn assumption(&mut self, node: Node<'a>, fact: &Call<'a>, Scope { shared, goals }: &Scope<'a>) {
        let mut args: Vec<Pattern> = fact.args.iter().map(|arg| self.pattern(arg)).collect();
        let values: Vec<VarId> = args.iter().map(|_| self.temporary()).collect();
        let (site, parameters) = (self.site(node, &fact.args), [&values[..], shared].concat());
        let site_data = &mut self.unit.sites[site];
        let mut offset = site_data.text.find('(').map_or(0, |open| open + 1);
        for (index, input) in site_data.inputs.iter().enumerate() {
            site_data.holes.push((offset, index));
            offset += input.len() + ", ".len();
        }
        let id = self.goal_helper(parameters.len(), site, |this| {
            let body = this.helper(shared.len(), site, |this| {
                Body::Rules(vec![this.rule(shared, false, |this| this.goals(goals))])
            });
            let packed =
                |target, vars: &[VarId]| Pattern::Structure(Header::Closure(target, vars.len()), patterns(vars));
            let calls = vec![
                packed(Target::Item(fact.source.slot), &values),
                packed(Target::Equations(fact.source.slot), &[]),
                packed(Target::Proc(body), shared),
            ];
            let ops = [Op::Note("Assumption", site, patterns(&values)), Op::call(Target::Builtin("ASSUME"), calls)];
            Body::Rules(vec![this.rule(&parameters, false, |this| this.ops.extend(ops))])
        });
        self.unit.procs[id].entry.wait = Some((Need::Ground, values.len()));
        args.extend(patterns(shared));
        self.ops.push(Op::call(Target::Proc(id), args));
    }

    /// Whether the iterator of a block may borrow from what it reads.
    fn lends(&self, block: &RustBlock) -> bool {
        // A lender must own all that its block names, and a query has only one of each Rust variable.
        let is_read = |name: &Ident| block.reads.iter().any(|(var, _)| is_same_variable(&var.name, name));
        let FreeNames { certain, doubtful } = free_names(&block.group);
        let captures = self.owner.declaration.is_none() && !certain.iter().chain(&doubtful).all(is_read);
        !block.reads.is_empty() && !captures
    }

    fn rust(&mut self, node: Node<'a>, block: &'a RustBlock, given: &Yield<'a>) {
        let (usage, result) = match given {
            Yield::Test => (Usage::Test, None),
            Yield::Value(result) => (Usage::Value, Some(self.pattern(result))),
            Yield::Items(element) if self.lends(block) => (Usage::LentItems, Some(self.pattern(element))),
            Yield::Items(element) => (Usage::Items, Some(self.pattern(element))),
        };
        let reads: Vec<VarId> = block.reads.iter().map(|(var, _)| var.id).collect();
        let (site, args) =
            (self.site_of_vars(node, &reads), patterns(&reads).into_iter().chain(result).collect::<Vec<_>>());
        let id = self.goal_helper(args.len(), site, |_| Body::Rust(block, usage));
        self.ops.push(Op::call(Target::Proc(id), args));
    }

    fn call(&mut self, node: Node<'a>, call: &Call<'a>) {
        let result = call.result.as_deref().map(|result| self.pattern(result));
        let args: Vec<Pattern> = call.args.iter().map(|arg| self.pattern(arg)).chain(result).collect();
        let Callee::Variable(callee) = call.callee else {
            self.note_callee(node, call);
            return self.call_when_known(node, self.target(call), args);
        };
        let site = self.site_of_vars(node, &[callee]);
        let target =
            Target::Value { candidates: self.owner.declaration.is_some_and(|declaration| !declaration.typed), site };
        let args: Vec<Pattern> = [Pattern::Var(callee)].into_iter().chain(args).collect();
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

    fn note_callee(&mut self, node: Node<'a>, call: &Call<'a>) {
        let named = match (call.callee, call.source.path.segments.last()) {
            (Callee::Local(id), _) => Named::Local(id),
            (_, Some(last)) => Named::Outside { name: last.ident.clone(), is_function: call.result.is_some() },
            _ => return,
        };
        if matches!(&named, Named::Outside { name, .. } if library::is_called_by_user(name)) {
            let site = self.site(node, []);
            self.unit.library_calls.insert(call.source.slot, site);
        }
        self.unit.callees.insert(call.source.slot, named);
    }

    fn target(&self, &Call { source: call, is_needed, .. }: &Call<'a>) -> Target {
        let own = self
            .owner
            .declaration
            .filter(|declaration| self.owner.is_first && call.local_name() == Some(&declaration.name));
        if own.is_some_and(|own| !own.is_tabled() && (own.kind != Kind::LazyFunction || is_needed)) {
            Target::Proc(0)
        } else if is_needed {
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
