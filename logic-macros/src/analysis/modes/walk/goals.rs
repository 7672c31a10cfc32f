//! The goals that are no calls, and hold no other goals.

use super::Walker;
use super::waiting::Action;
use crate::analysis::modes::claim::{Cause, Premise, TypeCheck, TypeFact, Verdict};
use crate::analysis::modes::formula::{Accepts, Formula, orders};
use crate::analysis::modes::store::{self, NodeId};
use crate::analysis::modes::subject::{Called, Subject, SubjectId, Tag};
use crate::hir::{Goal, GoalKind, Literal, Range, Term, TermKind, Yield};
use crate::syntax::rust_block::{has_fixed_type, without_negation};
use crate::syntax::{self, Comparison, Node, RustBlock};

impl<'a> Walker<'_, 'a> {
    /// Makes `goal` the one that fails with the tests to come, unless it is under a negation.
    pub(super) fn blame(&mut self, goal: Node<'a>) {
        if !self.context.is_negated {
            self.context.blamed = Some(goal);
        }
    }

    /// `awaited` is as for a term.
    pub(super) fn goal(&mut self, &Goal { ref kind, source }: &'a Goal<'a>, awaited: &mut Vec<NodeId>) {
        let Some(fuel) = self.fuel.checked_sub(1) else {
            let problem = "there are too many goals here to check".to_owned();
            return self.path.runs.and(Verdict::refuted(Cause::new(source.extent(), problem, "split this clause up")));
        };
        self.fuel = fuel;
        self.blame(source);
        let mut computed = Vec::new();
        let (inputs, action) = match kind {
            GoalKind::Fail => return self.fail(),
            GoalKind::Unify(a, b) => {
                let (b, a) = (self.term(b, &mut computed), self.term(a, &mut computed));
                return self.unify(a, b);
            }
            GoalKind::Differ(a, b) => return self.differ(a, b),
            GoalKind::Compare(comparison, operands) => {
                (self.terms(operands, &mut computed), Action::Compare(*comparison, operands[0].source))
            }
            GoalKind::Range(range) => {
                let element = self.term(&range.element, &mut computed);
                let bounds: Vec<NodeId> =
                    [&range.start].into_iter().chain(&range.end).map(|it| self.term(it, &mut computed)).collect();
                // `within` binds nothing, and only a value decides what it has constrained. So it counts as a test that waits.
                computed.extend(range.is_domain.then_some(element));
                ([bounds, computed].concat(), Action::Range(range, element))
            }
            GoalKind::In(element, Term { kind: TermKind::List(items, tail), .. })
                if matches!(tail.kind, TermKind::Literal(Literal::Nil)) =>
            {
                let (element, items) = (self.term(element, &mut computed), self.terms(items, &mut computed));
                return self.one_of(source, element, &items, &computed);
            }
            GoalKind::In(element, container) => {
                let (element, list) = (self.term(element, &mut computed), self.term(container, &mut computed));
                ([vec![list], computed].concat(), Action::In(container.source, element))
            }
            GoalKind::Rust(block, given) => {
                let action = match given {
                    Yield::Test => Action::RustTest(block),
                    Yield::Value(result) => Action::RustValue(block, self.term(result, &mut computed)),
                    Yield::Items(element) => Action::RustItems(self.term(element, &mut computed)),
                };
                (block.reads.iter().map(|(var, _)| var.id).collect(), action)
            }
            GoalKind::Call(call) => return self.call(source, call, awaited),
            GoalKind::Or { shared, branches } => (Vec::new(), Action::Or(shared, branches)),
            GoalKind::If { shared, arms, otherwise } => return self.conditional(shared, arms, otherwise),
            GoalKind::Once(scope) => return self.once(scope),
            GoalKind::Not(scope) => (scope.shared.clone(), Action::Not(scope)),
            GoalKind::Refute(scope) => return self.refutation(source, scope),
            GoalKind::Collect(it) => {
                (it.scope.shared.clone(), Action::Collect(it, self.term(&it.result, &mut computed)))
            }
            GoalKind::Assume(fact, scope) => (
                self.terms(&fact.args, &mut computed),
                Action::Assume(scope, self.path.store.which_are_ground(&scope.shared)),
            ),
        };
        self.post(source, inputs, action);
    }

    /// Runs a goal whose inputs are ground. An error means that it did nothing, and may do better later.
    pub(super) fn act(&mut self, goal: Node<'a>, inputs: &[NodeId], action: &Action<'a>) -> Result<(), Cause> {
        let values: Vec<SubjectId> = inputs.iter().filter_map(|&input| self.ground(input)).collect();
        match *action {
            Action::Calculate(operator, result) => self.give(result, Subject::Arithmetic(operator, values)),
            Action::Compare(comparison, term) => self.compare([inputs[0], inputs[1]], orders(comparison), Some(term)),
            Action::Range(range, element) => self.range(goal, range, element, inputs),
            Action::In(container, element) => self.member(goal, container, element, values[0]),
            Action::RustTest(block) => self.rust_test(block, values),
            Action::RustValue(block, result) => {
                // The same text may be inferred to be of another type elsewhere, as `s.parse()` is.
                let call = if has_fixed_type(&block.group) {
                    self.subjects.name(Subject::Call(rust_code(block, &block.group.stream()), values))
                } else {
                    self.subjects.unique()
                };
                self.give(result, Subject::Output(call, 0));
            }
            Action::RustItems(element) => self.enumerate(goal, element),
            Action::Call(ref site) => return self.make_call(site),
            Action::Or(shared, branches) => return self.disjunction(goal, shared, branches),
            Action::Not(scope) => self.negation(scope),
            Action::Collect(collection, result) => self.collection(collection, result),
            Action::Assume(scope, ref was_ground) => self.assumption(scope, was_ground),
        }
        Ok(())
    }

    fn give(&mut self, result: NodeId, value: Subject) {
        let value = self.path.store.add(store::Node::Ground(self.subjects.name(value)));
        self.unify(result, value);
    }

    /// Gives `element` any number of ground values.
    fn enumerate(&mut self, goal: Node<'a>, element: NodeId) {
        self.may_fail();
        self.may_repeat(goal);
        self.make_ground(&[element], &[]);
    }

    fn differ(&mut self, a: &'a Term<'a>, b: &'a Term<'a>) {
        let older = self.path.store.len();
        let sides = [a, b].map(|side| self.term(side, &mut Vec::new()));
        // The fresh nodes that the two terms have made stand for any value.
        let is_universal = |&leaf: &NodeId| leaf >= older && matches!(self.path.store.get(leaf), store::Node::Fresh);
        if self.path.store.leaves(&sides).iter().all(is_universal) {
            let equal = self.branch(|this| this.unify(sides[0], sides[1]));
            self.require_none(equal);
        } else {
            self.may_fail();
            self.path.store.blur(&sides);
            self.summary.constrains = true;
        }
    }

    fn range(&mut self, goal: Node<'a>, range: &'a Range<'a>, element: NodeId, bounds: &[NodeId]) {
        if !self.path.store.is_ground(element) {
            return self.enumerate(goal, element);
        }
        let (term, below) =
            (Some(range.element.source), if range.is_inclusive { Comparison::Le } else { Comparison::Lt });
        self.compare([element, bounds[0]], orders(Comparison::Ge), term);
        if range.end.is_some() {
            self.compare([element, bounds[1]], orders(below), term);
        }
    }

    /// `element in container`. A set has an element once, and a map a key.
    fn member(&mut self, goal: Node<'a>, container: &'a syntax::Term, element: NodeId, whole: SubjectId) {
        let key = match self.path.store.get(element) {
            store::Node::Built(built) if built.tag == Tag::Tuple(2) => Some(built.fields[0].1),
            _ => None,
        };
        let fact = match self.ground(element) {
            Some(_) => Some(TypeFact::Unique),
            None => key.and_then(|key| self.ground(key)).map(|_| TypeFact::Map),
        };
        match fact.filter(|_| self.declaration.typed) {
            Some(fact) => self.path.at_most_one.premises.push(Premise::Type(TypeCheck {
                term: container,
                fact,
                at: container.extent,
            })),
            None => self.may_repeat(goal),
        }
        let question = self.question(Called::Written("in".to_owned()), &[element], Some(whole));
        self.test(question, Accepts::Success(None), None);
        self.make_ground(&[element], &[]);
    }

    /// A block is taken to be a function of what it reads.
    fn rust_test(&mut self, block: &'a RustBlock, values: Vec<SubjectId>) {
        let positive = without_negation(&block.group);
        let code = rust_code(block, positive.as_ref().unwrap_or(&block.group.stream()));
        let subject = self.subjects.name(Subject::Call(code, values));
        let test = self.test(subject, Accepts::Success(None), None);
        if positive.is_some() {
            self.path.holds.pop();
            self.path.holds.push(Formula::Test(test).negated());
        }
    }
}

fn rust_code(block: &RustBlock, tokens: &proc_macro2::TokenStream) -> Called {
    let names: String = block.reads.iter().map(|(var, _)| format!("{} ", var.name)).collect();
    Called::Written(format!("|{names}| {tokens}"))
}
