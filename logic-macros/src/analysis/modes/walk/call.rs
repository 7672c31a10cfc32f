//! Calls: finding what is called, in which mode, and what follows from its summary.

use std::rc::Rc;

use super::Walker;
use super::waiting::{Action, OpenCall};
use crate::analysis::modes::claim::{Cause, Claim, OutsideCall, Premise, Verdict};
use crate::analysis::modes::formula::Accepts;
use crate::analysis::modes::inference::{Callable, Code, Given, Mode, ModeId, Trust};
use crate::analysis::modes::promise::gives;
use crate::analysis::modes::store::{self, NodeId};
use crate::analysis::modes::subject::{Called, Subject, SubjectId, Tag};
use crate::analysis::modes::words;
use crate::hir::{self, Call};
use crate::syntax::{self, Declaration, Determinism, Kind, Node, Operator, print};

/// A call whose arguments have been computed.
#[derive(Clone)]
pub struct CallSite<'a> {
    pub goal: Node<'a>,
    source: &'a syntax::Call,
    target: Target<'a>,
    pub args: Vec<NodeId>,
    /// Which of them are sure to be ground when it runs. It may run before the analysis comes to it.
    is_ground: Vec<bool>,
    /// The last argument is a function's result.
    has_result: bool,
    is_lazy: bool,
}

#[derive(Clone, Copy)]
enum Target<'a> {
    Local(Callable),
    Outside(&'a syntax::Call),
}

/// Where to look up the claims about a call.
pub enum Callee<'a> {
    Local(ModeId),
    Outside(Rc<OutsideCall<'a>>),
}

/// The library's builtins whose modes no attribute could state.
enum Primitive {
    /// Tests that its argument is no variable. The library uses it only where that is as good as ground.
    Known,
    /// Calls its second argument when its first has a value.
    When,
    /// Waits for its first argument, and is otherwise as it declares.
    WaitsForFirst,
}

fn primitive(call: &Call<'_>) -> Option<Primitive> {
    let name = call.source.local_name().filter(|_| call.callee == hir::Callee::Outside && call.result.is_none())?;
    match (name.to_string().as_str(), call.args.len()) {
        ("__known", 1) => Some(Primitive::Known),
        ("__when_bound" | "__when_ground", 2) => Some(Primitive::When),
        ("__decompose", 3) => Some(Primitive::WaitsForFirst),
        _ => None,
    }
}

impl<'a> Walker<'_, 'a> {
    /// `awaited` gains the computed values that the call waits for.
    pub(super) fn call(&mut self, goal: Node<'a>, call: &'a Call<'a>, awaited: &mut Vec<NodeId>) {
        let mut inputs = Vec::new();
        let result = call.result.as_deref().map(|result| self.term(result, &mut inputs));
        let mut args = self.terms(&call.args, &mut inputs);
        args.extend(result);
        awaited.extend(&inputs);
        let resolved = match (primitive(call), call.callee) {
            (Some(Primitive::Known), _) => return self.known(args[0]),
            (Some(Primitive::When), _) => {
                inputs.push(args[0]);
                self.applied(args[1], &[])
            }
            (_, hir::Callee::Variable(var)) => self.applied(var, &args),
            (primitive, _) => {
                inputs.extend(primitive.map(|_| args[0]));
                Some((target(call), args.clone()))
            }
        };
        let Some((target, args)) = resolved else {
            let problem = format!("{} calls a relation whose modes are not known here", words::goal(goal));
            let advice = "a lambda or a partial application keeps its modes only where it is passed within a block";
            self.path.runs.and(Verdict::refuted(Cause::new(goal.extent(), problem, advice)));
            return self.make_ground(&args, &[]);
        };
        let is_lazy = !call.is_needed && self.declaration_of(target).is_some_and(|it| it.kind == Kind::LazyFunction);
        let (awaited_leaves, store) = (self.path.store.leaves(&inputs), &self.path.store);
        let is_sure = |&arg: &NodeId| {
            self.ignores_order(target) || store.leaves(&[arg]).iter().all(|leaf| awaited_leaves.contains(leaf))
        };
        let is_ground = args.iter().map(is_sure).collect();
        let site =
            CallSite { goal, source: call.source, target, args, is_ground, has_result: result.is_some(), is_lazy };
        self.post(goal, inputs, Action::Call(site));
    }

    /// What calling a value comes to, if the value is a lambda or a partial application that can be seen.
    fn applied(&self, value: NodeId, args: &[NodeId]) -> Option<(Target<'a>, Vec<NodeId>)> {
        let store::Node::Built(built) = self.path.store.get(value) else { return None };
        let Tag::Closure(id) = built.tag else { return None };
        let args: Vec<NodeId> = built.fields.iter().map(|&(_, field)| field).chain(args.iter().copied()).collect();
        let (target, arity) = match self.inference.closure(id).code {
            Code::Lambda(lambda, ..) => {
                (Target::Local(Callable::Lambda(id)), Some(built.fields.len() + lambda.parameters.len()))
            }
            Code::Partial(call) => (target(call), self.declaration_of(target(call)).map(Declaration::total_arity)),
        };
        arity.is_none_or(|arity| arity == args.len()).then_some((target, args))
    }

    fn known(&mut self, term: NodeId) {
        if matches!(self.path.store.get(term), store::Node::Fresh) {
            self.fail();
        } else if self.ground(term).is_none() {
            self.may_fail();
            self.make_ground(&[term], &[]);
        }
    }

    fn declaration_of(&self, target: Target<'a>) -> Option<&'a Declaration> {
        let Target::Local(Callable::Procedure(id)) = target else { return None };
        Some(self.inference.block.procedures[id].declaration)
    }

    fn ignores_order(&self, target: Target<'a>) -> bool {
        matches!(target, Target::Local(Callable::Procedure(id)) if !self.inference.calls.minds_order[id])
    }

    /// What is known of each argument. The proof counts on those that are ground.
    pub(super) fn given(&mut self, args: &[NodeId]) -> Vec<Given> {
        let given = |(index, &arg): (usize, &NodeId)| {
            let (is_ground, store) = (self.ground(arg).is_some(), &self.path.store);
            let others = || [&args[..index], &args[index + 1..]].concat();
            match store.get(arg) {
                store::Node::Built(built) if is_ground => match built.tag {
                    Tag::Closure(id) => Given::Relation(id),
                    _ => Given::Ground,
                },
                _ if is_ground => Given::Ground,
                store::Node::Fresh if !store.leaves(&others()).contains(&store.follow(arg)) => Given::Fresh,
                _ => Given::Unknown,
            }
        };
        args.iter().enumerate().map(given).collect()
    }

    pub(super) fn callee_in(&mut self, mode: Mode) -> Callee<'a> {
        Callee::Local(self.inference.called(self.mode, mode))
    }

    fn callee(&mut self, site: &CallSite<'a>, args: Vec<Given>) -> Callee<'a> {
        match site.target {
            Target::Local(callee) => self.callee_in(Mode { callee, args }),
            Target::Outside(callee) => Callee::Outside(Rc::new(OutsideCall {
                goal: site.goal,
                callee,
                args,
                is_typed: self.declaration.typed,
            })),
        }
    }

    /// The verdict on a claim about a call. What the callee promises is proved there, and is taken as it is.
    pub(super) fn claim(&self, site: &CallSite<'a>, callee: &Callee<'a>, claim: Claim) -> Verdict<'a> {
        let problem = || {
            let problem = match claim {
                Claim::Runs => "may flounder",
                Claim::Grounds(_) => "may leave an argument unbound",
                Claim::AtMostOne => "may have several answers",
                Claim::Succeeds => "may fail",
            };
            format!("{} {problem}", words::goal(site.goal))
        };
        match callee {
            Callee::Local(id) => {
                let (args, declaration) = (&self.inference.mode(*id).args, self.declaration_of(site.target));
                if declaration
                    .is_some_and(|it| it.options.promises.iter().any(|promise| gives(it, promise, args, claim)))
                {
                    return Verdict::default();
                }
                match self.inference.summary(*id).cause(claim) {
                    // The test of a call says that it may fail.
                    Some(cause) if claim == Claim::Succeeds => Verdict::refuted(cause.clone()),
                    Some(cause) => Verdict::refuted(cause.leads_to(site.goal.extent(), &problem())),
                    None => Verdict::given(vec![Premise::Inferred(*id, claim)]),
                }
            }
            Callee::Outside(call) => {
                let is_trusted = match self.inference.trust {
                    Trust::All => true,
                    Trust::PlainCalls => !call.args.contains(&Given::Unknown),
                    Trust::None => false,
                };
                if matches!(claim, Claim::Grounds(_)) && !is_trusted {
                    return Verdict::refuted(Cause::new(site.goal.extent(), problem(), ""));
                }
                Verdict::given(vec![Premise::Outside(call.clone(), claim)])
            }
        }
    }

    /// As `act`.
    pub(super) fn make_call(&mut self, site: &CallSite<'a>) -> Result<(), Cause> {
        if !self.ignores_order(site.target) {
            self.before_committing(&site.args);
        }
        let mut given = self.given(&site.args);
        let is_doubted = |(given, is_sure): &(&mut Given, &bool)| given.is_ground() && !**is_sure;
        let doubted =
            given.iter_mut().zip(&site.is_ground).filter(is_doubted).map(|(given, _)| *given = Given::Unknown).count();
        if doubted == 0 && self.call_for_value(site, &given) {
            return Ok(());
        }
        let callee = self.callee(site, given.clone());
        let mut runs = self.claim(site, &callee, Claim::Runs);
        if let Some(cause) = runs.cause.as_ref().filter(|_| self.ignores_order(site.target)) {
            return Err(cause.clone());
        }
        if site.is_lazy && !given[..given.len() - 1].iter().all(|arg| arg.is_ground()) {
            let problem = format!("{} is lazy, and its arguments may not be ground", words::goal(site.goal));
            runs.and(Verdict::refuted(Cause::new(site.goal.extent(), problem, "bind them first")));
        }
        self.path.runs.and(runs);
        self.follow_call(site, &callee, &given, doubted == 0);
        Ok(())
    }

    /// A function's result cannot steer it. So if it has one value, the call is that and a unification,
    /// which makes `f(x) == 0` the opposite of `f(x) != 0`. False if this is no such call.
    fn call_for_value(&mut self, site: &CallSite<'a>, given: &[Given]) -> bool {
        let [inputs @ .., result] = given else { return false };
        if !site.has_result || *result == Given::Fresh || !inputs.iter().all(|input| input.is_ground()) {
            return false;
        }
        let (last, given) = (inputs.len(), [inputs, &[Given::Fresh]].concat());
        let callee = self.callee(site, given.clone());
        let claims = [Claim::Runs, Claim::Grounds(last), Claim::AtMostOne];
        if !claims.into_iter().all(|claim| self.claim(site, &callee, claim).holds()) {
            return false;
        }
        let value = self.path.store.add(store::Node::Fresh);
        let site_for_value = CallSite { args: [&site.args[..last], &[value]].concat(), ..site.clone() };
        let runs = self.claim(site, &callee, Claim::Runs);
        self.path.runs.and(runs);
        self.follow_call(&site_for_value, &callee, &given, true);
        self.unify(site.args[last], value);
        true
    }

    /// Draws what follows from a call that runs. `is_as_seen` says that its arguments are then as they are now.
    fn follow_call(&mut self, site: &CallSite<'a>, callee: &Callee<'a>, given: &[Given], is_as_seen: bool) {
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
        match args.collect::<Option<Vec<SubjectId>>>().filter(|_| !self.context.is_assuming) {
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
        if self.declaration.options.table && self.may_reach_own_call(site, given) {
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

fn target<'a>(call: &Call<'a>) -> Target<'a> {
    match call.callee {
        hir::Callee::Local(id) => Target::Local(Callable::Procedure(id)),
        hir::Callee::Outside | hir::Callee::Variable(_) => Target::Outside(call.source),
    }
}
