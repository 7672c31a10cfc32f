//! Goals that are looked at later than they are written, when more is ground.
//!
//! Most of them wait at run time too. A call or a `|` does not, but if it commits to nothing, it has
//! the same answers as if it did.

use super::call::CallSite;
use super::{Path, Walker};
use crate::analysis::modes::claim::{Cause, Claim, Verdict};
use crate::analysis::modes::mode::Mode;
use crate::analysis::modes::store::{self, NodeId};
use crate::analysis::modes::words;
use crate::hir::{Collection, Goal, Range, Scope};
use crate::report::Extent;
use crate::syntax::{self, Comparison, Node, Operator, RustBlock};

/// What a goal does once its inputs are ground. The nodes here are those that it may bind.
#[derive(Clone)]
pub enum Action<'a> {
    Calculate(Operator, NodeId),
    Compare(Comparison, &'a syntax::Term),
    Range(&'a Range<'a>, NodeId),
    In(&'a syntax::Term, NodeId),
    RustTest(&'a RustBlock),
    RustValue(&'a RustBlock, NodeId),
    RustItems(NodeId),
    Call(CallSite<'a>),
    Or(&'a [NodeId], &'a [Vec<Goal<'a>>]),
    Not(&'a Scope<'a>),
    Collect(&'a Collection<'a>, NodeId),
    /// With which of its shared variables were ground when it began.
    Assume(&'a Scope<'a>, Vec<bool>),
}

impl Action<'_> {
    fn outputs(&self) -> &[NodeId] {
        match self {
            Self::Calculate(_, node)
            | Self::Range(_, node)
            | Self::In(_, node)
            | Self::RustValue(_, node)
            | Self::RustItems(node)
            | Self::Collect(_, node) => std::slice::from_ref(node),
            Self::Call(site) => &site.args,
            Self::Or(shared, _) => shared,
            Self::Assume(scope, _) => &scope.shared,
            Self::Compare(..) | Self::RustTest(_) | Self::Not(_) => &[],
        }
    }
}

pub struct Waiting<'a> {
    goal: Node<'a>,
    inputs: Vec<NodeId>,
    action: Action<'a>,
    reserved: Vec<NodeId>,
    /// How many of its terms were ground when it was last tried.
    progress: usize,
    /// Why that did not do, if its inputs were ground.
    cause: Option<Cause>,
}

/// A call that left some arguments open. Binding some of those may show that others are ground.
pub struct OpenCall<'a> {
    pub site: CallSite<'a>,
    pub mode: Mode,
}

impl<'a> Walker<'_, 'a> {
    /// Runs a goal if it can, and otherwise has it wait. True if it ran.
    pub(super) fn post(&mut self, goal: Node<'a>, inputs: Vec<NodeId>, action: Action<'a>) -> bool {
        let waiting = self.attempt(Waiting { goal, inputs, action, reserved: Vec::new(), progress: 0, cause: None });
        let has_run = waiting.is_none();
        self.path.waiting.extend(waiting);
        has_run
    }

    fn progress(&self, Waiting { inputs, action, .. }: &Waiting<'a>) -> usize {
        inputs.iter().chain(action.outputs()).filter(|&&node| self.path.store.is_ground(node)).count()
    }

    /// Gives the goal back if it cannot run yet.
    fn attempt(&mut self, mut waiting: Waiting<'a>) -> Option<Waiting<'a>> {
        self.path.store.release(&waiting.reserved);
        if self.path.store.leaves(&waiting.inputs).is_empty() {
            let outer = self.context;
            self.blame(waiting.goal);
            let outcome = self.act(waiting.goal, &waiting.inputs, &waiting.action);
            self.context = outer;
            waiting.cause = Some(outcome.err()?);
        }
        // Its inputs are for others to bind.
        let is_input = |node: &NodeId| {
            waiting.inputs.iter().any(|&input| self.path.store.follow(input) == self.path.store.follow(*node))
        };
        let outputs: Vec<NodeId> = waiting.action.outputs().iter().copied().filter(|node| !is_input(node)).collect();
        waiting.reserved = self.path.store.reserve(&outputs);
        waiting.progress = self.progress(&waiting);
        Some(waiting)
    }

    /// Called before a goal on `terms` that may commit to something. What it picks depends on the goals
    /// that have begun: they can reject a binding, and each answer of theirs can make it pick another.
    pub(super) fn before_committing(&mut self, terms: &[NodeId]) {
        let Path { store, waiting, .. } = &mut self.path;
        let touched = store.leaves(terms);
        let only_computes = |waiting: &Waiting<'_>| match waiting.action {
            Action::Calculate(_, result) | Action::RustValue(_, result) | Action::Collect(_, result) => {
                matches!(store.get(result), store::Node::Reserved) && !touched.contains(&store.follow(result))
            }
            _ => false,
        };
        if waiting.iter().all(only_computes) {
            return;
        }
        waiting.iter().for_each(|waiting| store.blur(&waiting.inputs));
        let is_entangled = touched.iter().any(|&leaf| !matches!(store.get(leaf), store::Node::Fresh));
        if let Some(&Waiting { goal, .. }) = waiting.iter().find(|waiting| is_entangled && waiting.cause.is_some()) {
            self.may_fail();
            self.may_repeat(goal);
        }
    }

    /// Draws all that follows from the last goal.
    pub(super) fn wake(&mut self) {
        loop {
            let due = self.path.waiting.iter().position(|waiting| self.progress(waiting) != waiting.progress);
            if let Some(at) = due {
                let waiting = self.path.waiting.remove(at);
                let again = self.attempt(waiting);
                self.path.waiting.splice(at..at, again);
            } else if !self.reconsider_open_calls() {
                return;
            }
        }
    }

    /// A call's answer is a set of equations, so what a mode says is ground is so whenever its inputs
    /// are, even if they became ground later. This is what difference lists need. True if it learnt anything.
    fn reconsider_open_calls(&mut self) -> bool {
        let mut has_learnt = false;
        for mut call in std::mem::take(&mut self.path.open_calls) {
            let is_ground = self.path.store.which_are_ground(&call.site.args);
            if !is_ground.contains(&false) {
                continue;
            }
            if call.mode.args.iter().zip(&is_ground).any(|(given, &is_ground)| is_ground && !given.is_ground()) {
                call.mode.args = self.given(&call.site.args);
                let callee = self.callee_in(call.mode.clone());
                for (index, &arg) in call.site.args.iter().enumerate().filter(|&(index, _)| !is_ground[index]) {
                    let verdict = self.claim(&call.site, &callee, Claim::Grounds(index));
                    if verdict.holds() {
                        self.make_ground(&[arg], &verdict.premises);
                        has_learnt = true;
                    }
                }
            }
            self.path.open_calls.push(call);
        }
        has_learnt
    }

    /// Why a goal that has begun still waits, if one does. `place` says where nothing binds what it needs.
    pub(super) fn still_waiting(&self, place: &str) -> Option<Cause> {
        let Waiting { goal, inputs, action, cause, .. } = self.path.waiting.first().filter(|_| !self.path.is_dead)?;
        let advice = "bind it first, or make it an input";
        let var = goal.vars().find(|var| {
            let own = self.path.store.leaves(&[var.id]);
            self.path.store.leaves(inputs).iter().any(|leaf| own.contains(leaf))
        });
        Some(cause.clone().unwrap_or_else(|| match var {
            Some(var) => {
                let verb = if matches!(action, Action::Range(range, _) if range.is_domain) {
                    "only constrains"
                } else {
                    "waits for"
                };
                let problem =
                    format!("{} {verb} {}, which nothing binds {place}", words::goal(*goal), words::variable(var));
                self.why_open(var.id, (&var.name).into(), problem, advice)
            }
            None => Cause::new(
                goal.extent(),
                format!("{} waits for a value that nothing gives it {place}", words::goal(*goal)),
                advice,
            ),
        }))
    }

    /// Ends a stretch of goals in which none may be left waiting.
    pub(super) fn close(&mut self, place: &str) {
        let cause = self.still_waiting(place);
        self.path.runs.and(Verdict { cause, premises: Vec::new() });
        self.path.waiting.clear();
    }

    /// The cause for a `problem` with a term that is not ground. If a call left it so, that is said too.
    pub(super) fn why_open(&self, term: NodeId, at: Extent, problem: String, advice: &'static str) -> Cause {
        let leaves = self.path.store.leaves(&[term]);
        let reason = self.path.open_calls.iter().rev().find_map(|OpenCall { site, mode }| {
            let index = site
                .args
                .iter()
                .position(|&arg| self.path.store.leaves(&[arg]).iter().any(|leaf| leaves.contains(leaf)))?;
            Some((site.goal, self.inference.known(mode)?.cause(Claim::Grounds(index))?))
        });
        match reason {
            Some((call, reason)) => {
                reason.leads_to(at, &format!("{problem}, since {} may leave it open", words::goal(call)))
            }
            None => Cause::new(at, problem, advice),
        }
    }
}
