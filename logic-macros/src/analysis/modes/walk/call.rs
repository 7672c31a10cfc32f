//! Calls: finding what is called, and in which mode.

use std::rc::Rc;

use super::Walker;
use super::waiting::Action;
use crate::analysis::modes::claim::{Cause, Claim, OutsideCall, Premise, Verdict, gives};
use crate::analysis::modes::inference::{Code, Trust};
use crate::analysis::modes::mode::{Callable, Given, Mode, ModeId};
use crate::analysis::modes::store::{self, NodeId};
use crate::analysis::modes::subject::Tag;
use crate::analysis::modes::words;
use crate::hir::{self, Call};
use crate::syntax::{self, Declaration, Kind, Node};

/// A call whose arguments have been computed.
#[derive(Clone)]
pub struct CallSite<'a> {
    pub goal: Node<'a>,
    pub source: &'a syntax::Call,
    pub target: Target<'a>,
    pub args: Vec<NodeId>,
    /// Which of them are sure to be ground when it runs. It may run before the analysis comes to it.
    is_ground: Vec<bool>,
    /// The last argument is a function's result.
    pub has_result: bool,
    pub is_lazy: bool,
}

#[derive(Clone, Copy)]
pub enum Target<'a> {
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
}

fn primitive(call: &Call<'_>) -> Option<Primitive> {
    let name = call.source.local_name().filter(|_| call.callee == hir::Callee::Outside && call.result.is_none())?;
    match (name.to_string().as_str(), call.args.len()) {
        ("__known", 1) => Some(Primitive::Known),
        ("__when_ground", 2) => Some(Primitive::When),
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
            (None, _) => Some((target(call), args.clone())),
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

    pub(super) fn declaration_of(&self, target: Target<'a>) -> Option<&'a Declaration> {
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

    /// The arguments that only receive: a function's result, and a pattern given to what commits to nothing.
    fn receivers(&self, site: &CallSite<'a>, given: &[Given]) -> Vec<usize> {
        if let [inputs @ .., result] = given
            && site.has_result
        {
            let is_asked_for = *result != Given::Fresh && inputs.iter().all(|input| input.is_ground());
            return Vec::from_iter(is_asked_for.then_some(inputs.len()));
        }
        let is_pattern = |&index: &usize| {
            given[index] == Given::Unknown && matches!(self.path.store.get(site.args[index]), store::Node::Built(_))
        };
        (0..given.len()).filter(|_| self.ignores_order(site.target)).filter(is_pattern).collect()
    }

    /// If a call has one value for its receivers, it is that value and a unification. That makes `f(x) == 0`
    /// the opposite of `f(x) != 0`, and lets `split(xs, (a, b))` succeed. False if this is no such call.
    fn call_for_value(&mut self, site: &CallSite<'a>, given: &[Given]) -> bool {
        let (receivers, mut given) = (self.receivers(site, given), given.to_vec());
        if receivers.is_empty() {
            return false;
        }
        receivers.iter().for_each(|&index| given[index] = Given::Fresh);
        let callee = self.callee(site, given.clone());
        let mut claims = receivers.iter().map(|&index| Claim::Grounds(index)).chain([Claim::Runs, Claim::AtMostOne]);
        if !claims.all(|claim| self.claim(site, &callee, claim).holds()) {
            return false;
        }
        let mut for_value = site.clone();
        receivers.iter().for_each(|&index| for_value.args[index] = self.path.store.add(store::Node::Fresh));
        let runs = self.claim(site, &callee, Claim::Runs);
        self.path.runs.and(runs);
        self.follow_call(&for_value, &callee, &given, true);
        receivers.iter().for_each(|&index| self.unify(site.args[index], for_value.args[index]));
        true
    }
}

fn target<'a>(call: &Call<'a>) -> Target<'a> {
    match call.callee {
        hir::Callee::Local(id) => Target::Local(Callable::Procedure(id)),
        hir::Callee::Outside | hir::Callee::Variable(_) => Target::Outside(call.source),
    }
}
