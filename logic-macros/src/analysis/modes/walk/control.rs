//! The goals that hold other goals.

use super::{Context, Path, Walker};
use crate::analysis::modes::claim::{Cause, Verdict};
use crate::analysis::modes::formula::{Accepts, Formula, Test};
use crate::analysis::modes::store::{self, NodeId};
use crate::analysis::modes::words;
use crate::hir::{Arm, Collection, Goal, Scope, Term};
use crate::syntax::{Aggregate, GoalKind, Node};

/// In tests. Each later branch repeats a condition, so conditions within conditions would grow exponentially.
const MAX_CONDITION: usize = 64;

impl Path<'_> {
    fn formula(&self) -> Formula {
        if self.is_dead { Formula::FALSE } else { Formula::all(self.holds.iter().cloned()) }
    }
}

impl<'a> Walker<'_, 'a> {
    /// Where `run` leads from here. Goals that wait already are not woken in it.
    pub(super) fn branch(&mut self, run: impl FnOnce(&mut Self)) -> Path<'a> {
        let inner = Path { store: self.path.store.clone(), ..Path::default() };
        let (outer, context) = (std::mem::replace(&mut self.path, inner), self.context);
        run(self);
        self.context = context;
        std::mem::replace(&mut self.path, outer)
    }

    /// Runs goals of which only the first answer is kept, and gives when they have one. `place` names their end.
    pub(super) fn commit(&mut self, goals: &'a [Goal<'a>], place: &str) -> Formula {
        let mut inner = self.branch(|this| {
            this.context.is_pruned = true;
            this.goals(goals);
            this.close(place);
        });
        let formula = Formula::all(std::mem::take(&mut inner.holds));
        (self.path.store, self.path.is_dead) = (inner.store, self.path.is_dead || inner.is_dead);
        self.path.runs.and(inner.runs);
        self.path.open_calls.extend(inner.open_calls);
        // A lazy call that has no value fails after the commit.
        for late in inner.late {
            let again = Test { subject: self.subjects.unique(), ..self.tests.get(late).clone() };
            let again = self.tests.add(again);
            self.path.holds.push(Formula::Test(again));
            self.path.late.push(again);
        }
        self.wake();
        formula
    }

    pub(super) fn once(&mut self, scope: &'a Scope<'a>) {
        self.before_committing(&scope.shared);
        let at = self.path.holds.len();
        let formula = self.commit(&scope.goals, "inside `once`");
        self.path.holds.insert(at, formula);
    }

    /// Goes on from whichever of `branches` was taken. They may have bound the variables in `shared`.
    fn merge(&mut self, shared: &[NodeId], branches: Vec<Path<'a>>) {
        let live: Vec<&Path<'a>> = branches.iter().filter(|branch| !branch.is_dead).collect();
        for leaf in self.path.store.leaves(shared) {
            let values = live.iter().map(|branch| branch.store.subject(leaf, &[], &mut self.subjects));
            let node = values.collect::<Option<Vec<_>>>().map_or(store::Node::Unknown, |values| {
                let merged = self.subjects.unique();
                values.into_iter().for_each(|value| self.subjects.rest_on_subject(merged, value));
                store::Node::Ground(merged)
            });
            self.path.store.set(leaf, node);
        }
        self.path.is_dead |= live.is_empty();
        self.path.holds.push(Formula::any(branches.iter().map(|branch| Formula::all(branch.holds.iter().cloned()))));
        for branch in branches {
            self.path.runs.and(branch.runs);
            self.path.late.extend(branch.late);
            if !branch.is_dead {
                self.path.at_most_one.and(branch.at_most_one);
            }
        }
    }

    pub(super) fn conditional(&mut self, shared: &[NodeId], arms: &'a [Arm<'a>], otherwise: &'a [Goal<'a>]) {
        self.before_committing(shared);
        let (mut branches, mut earlier_fail) = (Vec::new(), Formula::TRUE);
        for Arm { condition, then } in arms {
            let mut passes = Formula::FALSE;
            let mut branch = self.branch(|this| {
                let formula = this.commit(condition, "in the condition");
                if !this.path.is_dead {
                    passes = this.abridged(formula);
                    this.goals(then);
                    this.close("in this branch");
                }
            });
            branch.holds.splice(..0, [earlier_fail.clone(), passes.clone()]);
            branches.push(branch);
            earlier_fail = Formula::all([earlier_fail, passes.negated()]);
            if earlier_fail.constant() == Some(false) {
                return self.merge(shared, branches);
            }
        }
        let mut last = self.branch(|this| {
            this.goals(otherwise);
            this.close("in this branch");
        });
        last.holds.insert(0, earlier_fail);
        branches.push(last);
        self.merge(shared, branches);
    }

    /// A long condition becomes one test, of which nothing is known.
    fn abridged(&mut self, condition: Formula) -> Formula {
        if condition.tests().len() <= MAX_CONDITION {
            return condition;
        }
        let (subject, goal) = (self.subjects.unique(), self.context.blamed);
        Formula::Test(self.tests.add(Test { subject, accepts: Accepts::Success(None), goal, term: None }))
    }

    pub(super) fn disjunction(
        &mut self,
        goal: Node<'a>,
        shared: &[NodeId],
        alternatives: &'a [Vec<Goal<'a>>],
    ) -> Result<(), Cause> {
        let ignores_order = self.inference.calls.ignores_order(goal);
        if !ignores_order {
            self.before_committing(shared);
        }
        let branches = alternatives.iter().map(|goals| {
            self.branch(|this| {
                this.goals(goals);
                this.close("in this alternative");
            })
        });
        let branches: Vec<Path<'a>> = branches.collect();
        if let Some(cause) = branches.iter().find_map(|branch| branch.runs.cause.as_ref())
            && ignores_order
        {
            return Err(cause.clone());
        }
        let written = match goal {
            Node::Goal(crate::syntax::Goal { kind: GoalKind::Or(written), .. }) => &written[..],
            _ => &[],
        };
        let verdict = self.exclusive(goal, &branches, |first, second| {
            let [first, second] = [first, second].map(|at| written.get(at).map_or(goal, Node::Goal));
            let problem = format!("the alternative {} overlaps {}", words::goal(second), words::goal(first));
            Cause::new(second.extent(), problem, "tell them apart by opposite tests, or use `if`")
        });
        self.merge(shared, branches);
        self.path.at_most_one.and(verdict);
        Ok(())
    }

    fn exclusive(
        &self,
        goal: Node<'a>,
        branches: &[Path<'a>],
        blame: impl FnOnce(usize, usize) -> Cause,
    ) -> Verdict<'a> {
        let rows: Vec<(Formula, bool)> = branches.iter().map(|branch| (branch.formula(), false)).collect();
        self.cases().exclude_each_other(&rows, goal.extent(), blame)
    }

    /// `element in [items]`. If it waits for some `computed` values, nothing is learnt before they are there.
    pub(super) fn one_of(&mut self, goal: Node<'a>, element: NodeId, items: &[NodeId], computed: &[NodeId]) {
        let shared = [&[element], items].concat();
        if !computed.is_empty() {
            self.may_fail();
            self.may_repeat(goal);
            return self.path.store.blur(&shared);
        }
        let branches: Vec<Path<'a>> = items.iter().map(|&item| self.branch(|this| this.unify(element, item))).collect();
        let verdict = self.exclusive(goal, &branches, |_, _| Self::repeats(goal));
        self.merge(&shared, branches);
        self.path.at_most_one.and(verdict);
    }

    /// Makes an answer depend on `branch` having none.
    pub(super) fn require_none(&mut self, branch: Path<'a>) {
        match branch.formula().negated() {
            never if never.constant() == Some(false) => self.fail(),
            formula => self.path.holds.push(formula),
        }
        self.path.runs.and(branch.runs);
    }

    /// Where the goals of `scope` lead, when their answers are not passed on.
    fn aside(&mut self, scope: &'a Scope<'a>, place: &str, then: impl FnOnce(&mut Self)) -> Path<'a> {
        self.branch(|this| {
            this.context = Context { is_negated: true, is_pruned: true, ..this.context };
            this.goals(&scope.goals);
            then(this);
            this.wake();
            this.close(place);
        })
    }

    pub(super) fn negation(&mut self, scope: &'a Scope<'a>) {
        let inner = self.aside(scope, "inside `not`", |_| {});
        self.require_none(inner);
    }

    pub(super) fn refutation(&mut self, goal: Node<'a>, scope: &'a Scope<'a>) {
        self.before_committing(&scope.shared);
        let inner = self.aside(scope, "inside `refute`", |_| {});
        if scope.shared.iter().all(|&var| self.ground(var).is_some()) {
            return self.require_none(inner);
        }
        self.path.runs.and(inner.runs);
        self.may_fail();
        self.may_repeat(goal);
        self.path.store.blur(&scope.shared);
        self.summary.constrains = true;
    }

    pub(super) fn collection(
        &mut self,
        Collection { scope, template, aggregate, .. }: &'a Collection<'a>,
        result: NodeId,
    ) {
        let mut element = result;
        let inner = self.aside(scope, "inside `[… for …]`", |this| element = this.term(template, &mut Vec::new()));
        let list = match inner.store.subject(element, &[], &mut self.subjects) {
            Some(element) => {
                let list = self.subjects.unique();
                self.subjects.rest_on_subject(list, element);
                store::Node::Ground(list)
            }
            None => aggregate.map_or(store::Node::Unknown, |(aggregate, _)| self.of_open_elements(aggregate, template)),
        };
        self.path.runs.and(inner.runs);
        let list = self.path.store.add(list);
        self.unify(result, list);
    }

    /// The value of an aggregate whose elements may not be ground.
    fn of_open_elements(&mut self, aggregate: Aggregate, template: &Term<'a>) -> store::Node<'a> {
        if aggregate != Aggregate::Count {
            let (element, method) = (words::goal(Node::Term(template.source)), aggregate.name());
            let problem = format!("`.{method}()` needs {element} to be ground, and it may not be");
            self.path.runs.and(Verdict::refuted(Cause::new(template.source.extent, problem, "bind it in the goals")));
        }
        store::Node::Ground(self.subjects.unique())
    }

    /// The goals may have run as soon as the fact was ground, so they are not told what is known since.
    pub(super) fn assumption(&mut self, scope: &'a Scope<'a>, was_ground: &[bool]) {
        self.before_committing(&scope.shared);
        let inner = self.branch(|this| {
            this.context.is_assuming = true;
            for (&var, _) in scope.shared.iter().zip(was_ground).filter(|(_, was_ground)| !**was_ground) {
                if this.path.store.is_ground(var) {
                    this.path.store.forget(var);
                }
            }
            this.goals(&scope.goals);
            this.close("inside `assume`");
        });
        self.merge(&scope.shared, vec![inner]);
    }
}
