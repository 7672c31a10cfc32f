//! What follows from a call that runs: whether it succeeds, how often, and what it makes ground.

use super::Walker;
use super::call::{CallSite, Callee, Target};
use super::waiting::OpenCall;
use crate::analysis::modes::claim::{Cause, Claim, Verdict, gives};
use crate::analysis::modes::formula::Accepts;
use crate::analysis::modes::mode::{Callable, Given, Mode};
use crate::analysis::modes::store::{self, NodeId};
use crate::analysis::modes::subject::{Called, Subject, SubjectId};
use crate::syntax::{Determinism, Operator, print};

impl<'a> Walker<'_, 'a> {
    /// `is_as_seen` says that its arguments are then as they are now.
    pub(super) fn follow_call(&mut self, site: &CallSite<'a>, callee: &Callee<'a>, given: &[Given], is_as_seen: bool) {
        let (fails_late, constrains) = self.effects(site, callee, given);
        self.summary.fails_late |= fails_late;
        self.summary.constrains |= constrains;

        let called = match site.target {
            Target::Local(callee) => Called::Local(callee),
            Target::Outside(call) => Called::Written(print::tokens(&call.path)),
        };
        let question =
            if is_as_seen && !fails_late { self.question(called, &site.args, None) } else { self.subjects.unique() };
        let succeeds = self.success(site, callee, given);
        let test = self.test(question, Accepts::Success(Some(succeeds)), None);
        self.path.late.extend(fails_late.then_some(test));

        let at_most_one = self.claim(site, callee, Claim::AtMostOne);
        let outputs = self.outputs(site, question, &at_most_one);
        self.path.at_most_one.and(at_most_one);
        let holes = self.path.store.leaves(&site.args);
        for (index, &arg) in site.args.iter().enumerate().filter(|&(index, _)| !given[index].is_ground()) {
            let grounds = self.claim(site, callee, Claim::Grounds(index));
            for leaf in self.path.store.leaves(&[arg]).into_iter().filter(|_| grounds.holds()) {
                let output = self
                    .subjects
                    .name(Subject::Output(outputs, holes.iter().take_while(|&&hole| hole != leaf).count()));
                self.subjects.rest_on(output, &grounds.premises);
                self.path.store.set(leaf, store::Node::Ground(output));
            }
        }
        self.path.store.blur(&site.args);
        if let Target::Local(callee) = site.target
            && !site.is_lazy
        {
            self.path.open_calls.push(OpenCall { site: site.clone(), mode: Mode { callee, args: given.to_vec() } });
        }
    }

    /// Whether a call may fail after it has returned, and whether it may leave a `!=`.
    fn effects(&self, site: &CallSite<'a>, callee: &Callee<'a>, given: &[Given]) -> (bool, bool) {
        let Callee::Local(id) = callee else { return (false, !given.iter().all(|arg| arg.is_ground())) };
        let (summary, declaration) = (self.inference.summary(*id), self.declaration_of(site.target));
        let is_det = declaration.is_some_and(|it| {
            it.options
                .promises
                .iter()
                .any(|promise| promise.determinism == Determinism::Det && gives(it, promise, given, Claim::Runs))
        });
        (!is_det && (site.is_lazy || summary.fails_late), summary.constrains)
    }

    /// The name for whether a goal has an answer. Goals that differ only in their fresh variables share one.
    pub(super) fn question(&mut self, called: Called, args: &[NodeId], more: Option<SubjectId>) -> SubjectId {
        let mut holes = self.path.store.leaves(args);
        holes.retain(|&leaf| matches!(self.path.store.get(leaf), store::Node::Fresh));
        let args = args.iter().map(|&arg| self.path.store.subject(arg, &holes, &mut self.subjects));
        let args = args.collect::<Option<Vec<SubjectId>>>();
        // Assumed facts tell one type of variable from another.
        let may_differ = self.context.is_assuming || self.is_annotated && !holes.is_empty();
        match args.filter(|_| !may_differ) {
            Some(args) => {
                for &arg in &args {
                    self.rely_on(arg);
                }
                self.subjects.name(Subject::Call(called, args.into_iter().chain(more).collect()))
            }
            None => self.subjects.unique(),
        }
    }

    /// What to name a call's outputs after. Calls that ask the same `question` and have one answer give the same.
    fn outputs(&mut self, site: &CallSite<'a>, question: SubjectId, at_most_one: &Verdict<'a>) -> SubjectId {
        // Where it is pruned, a relation is not likely to have only one answer, as the premises may have it.
        let is_wanted = site.has_result || !self.context.is_pruned;
        if !at_most_one.holds() || !is_wanted || self.path.store.leaves(&site.args).is_empty() {
            return self.subjects.unique();
        }
        if !std::ptr::eq(*self.first_calls.entry(question).or_insert(site.source), site.source) {
            self.same_outputs.extend_from_slice(&at_most_one.premises);
        }
        question
    }

    fn success(&mut self, site: &CallSite<'a>, callee: &Callee<'a>, given: &[Given]) -> Verdict<'a> {
        let refuted =
            |problem: &str, advice| Verdict::refuted(Cause::new(site.goal.extent(), problem.to_owned(), advice));
        if !self.declaration.typed && self.declaration_of(site.target).is_some_and(|callee| callee.typed) {
            return refuted("an untyped clause may give it a value of another type", "declare the caller's types");
        }
        if self.declaration.is_tabled() && self.may_reach_own_call(site, given) {
            let advice = "a table's recursion must shrink its first input, and stay in the block; or promise `semidet`";
            return refuted("it may come back to the call that the table is answering", advice);
        }
        self.claim(site, callee, Claim::Succeeds)
    }

    /// A table that meets its own call does not diverge, but may be left without an answer.
    fn may_reach_own_call(&mut self, site: &CallSite<'a>, given: &[Given]) -> bool {
        let (calls, Target::Local(Callable::Procedure(callee))) = (&self.inference.calls, site.target) else {
            return true;
        };
        if callee != self.owner {
            return calls.leaves_block[callee] || calls.are_mutually_recursive(callee, self.owner);
        }
        let Some(first) = self.inference.mode(self.mode).args.iter().position(|arg| arg.is_ground()) else {
            return true;
        };
        let (own, Some(next)) = (self.subjects.name(Subject::Parameter(first)), self.ground(site.args[first])) else {
            return true;
        };
        let is_smaller = match self.subjects.get(next) {
            Subject::Arithmetic(Operator::Sub, operands) => {
                operands[0] == own && self.subjects.as_integer(operands[1]) > Some(0)
            }
            _ => next != own && self.subjects.root(next) == own,
        };
        !is_smaller || !given[first].is_ground()
    }
}
